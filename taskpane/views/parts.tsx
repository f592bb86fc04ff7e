import { Accordion, AccordionHeader, AccordionItem, AccordionPanel } from '@fluentui/react-components';
import { CheckmarkCircleFilled } from '@fluentui/react-icons/svg/checkmark-circle';
import { CircleRegular } from '@fluentui/react-icons/svg/circle';
import { ErrorCircleFilled } from '@fluentui/react-icons/svg/error-circle';
import { InfoRegular } from '@fluentui/react-icons/svg/info';
import { WarningFilled } from '@fluentui/react-icons/svg/warning';
import { Component, type ReactElement, type ReactNode } from 'react';
import { messageOf, type Pane, type PaneState } from '../state/pane.js';

export interface ViewProps {
  readonly pane: Pane;
  readonly state: PaneState;
}

const ICONS = {
  success: CheckmarkCircleFilled,
  error: ErrorCircleFilled,
  warning: WarningFilled,
  info: InfoRegular,
  absent: CircleRegular,
};

export type Intent = keyof typeof ICONS;

/** An icon beside some words. The words must say what the icon does. */
export function Marked({ intent, children }: { readonly intent: Intent; readonly children: ReactNode }): ReactElement {
  const Icon = ICONS[intent];
  return (
    <div className="marked">
      <Icon className={`icon ${intent}`} />
      <div>{children}</div>
    </div>
  );
}

export function Callout({ intent, children }: { readonly intent: Intent; readonly children: ReactNode }): ReactElement {
  return (
    <div className={`callout ${intent}`} role={intent === 'error' ? 'alert' : 'status'}>
      <Marked intent={intent}>{children}</Marked>
    </div>
  );
}

/** A heading that opens to show more. What is folded away is not drawn. */
export function Fold(props: {
  readonly title: string;
  readonly open?: boolean;
  readonly children: ReactNode;
}): ReactElement {
  return (
    <Accordion collapsible defaultOpenItems={props.open ? [0] : []}>
      <AccordionItem value={0}>
        <AccordionHeader as="h3" className="fold">
          {props.title}
        </AccordionHeader>
        <AccordionPanel className="unfolded">{props.children}</AccordionPanel>
      </AccordionItem>
    </Accordion>
  );
}

/** Keeps a fault in one part, or a script that fails to load, from blanking the pane and losing its plan. */
export class Guard extends Component<{ readonly children: ReactNode }, { readonly failure?: string }> {
  override state: { readonly failure?: string } = {};

  static getDerivedStateFromError(failure: unknown): { failure: string } {
    return { failure: messageOf(failure) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (failure === undefined) return this.props.children;
    return <Callout intent="error">This part could not be shown. Reopen the pane to try again. ({failure})</Callout>;
  }
}
