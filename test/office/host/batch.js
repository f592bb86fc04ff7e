// Runs one batch, `{ Actions, ObjectPaths }`, as Excel does: in order, stopping at the first error, undoing nothing.
import { HostError } from './errors.js';
import { workbookApi } from './workbook-api.js';

const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };
const PATH = { root: 1, created: 2, method: 3, property: 4, indexer: 5, reference: 6 };

const capitalized = (name) => name[0].toUpperCase() + name.slice(1);

function member(object, name) {
  if (!/^_?[A-Z]/.test(name) || !(name in object)) throw new Error(`The fake host does not know ${name}.`);
  return object[name];
}

function assign(object, name, value) {
  const owner = Object.hasOwn(object, name) ? object : Object.getPrototypeOf(object);
  if (!Object.getOwnPropertyDescriptor(owner, name)?.set) throw new Error(`The fake host cannot set ${name}.`);
  object[name] = value;
}

function identityOf({ Id, _Id, referenceId }) {
  return { Id, _Id, _ReferenceId: referenceId };
}

function query(object, fields) {
  if (!fields) throw new Error('Load only the properties that are needed.');
  if (object.items) {
    const own = fields.map((field) => field.replace(/^items\//, ''));
    return { _Items: object.items().map((item) => query(item, own)) };
  }
  const values = fields.map(capitalized).map((name) => [name, member(object, name)]);
  return { ...identityOf(object), ...Object.fromEntries(values) };
}

export function runBatch(host, { Actions, ObjectPaths }) {
  const objects = new Map();
  const argumentsOf = ({ ArgumentInfo: { Arguments = [], ReferencedObjectPathIds = [] } = {} }) =>
    Arguments.map((value, at) => (ReferencedObjectPathIds[at] > 0 ? objectAt(ReferencedObjectPathIds[at]) : value));
  const call = (object, name, step) => member(object, name).apply(object, argumentsOf(step));

  function follow(path) {
    const type = path.ObjectPathType;
    if (type === PATH.root) return workbookApi(host);
    if (type === PATH.created) return host.service(path.Name);
    if (type === PATH.reference) return host.references.get(path.Name);
    const parent = objectAt(path.ParentObjectPathId);
    if (parent === null) return null;
    if (type === PATH.property) return member(parent, path.Name);
    if (type === PATH.method || type === PATH.indexer) return call(parent, path.Name || 'GetItem', path);
    throw new Error(`The fake host does not know path type ${type}.`);
  }

  function objectAt(id) {
    if (!objects.has(id)) objects.set(id, follow(ObjectPaths[id]));
    return objects.get(id);
  }

  function keep(object) {
    object.referenceId ??= host.nextId();
    host.references.set(object.referenceId, object);
    return identityOf(object);
  }

  function perform(action) {
    const object = objectAt(action.ObjectPathId);
    if (object === null) return null;
    switch (action.ActionType) {
      case ACTION.instantiate:
        // Excel holds on to every range until the add-in lets it go, which costs each `Excel.run` a last round trip.
        return object.area ? keep(object) : identityOf(object);
      case ACTION.query:
        return query(object, action.QueryInfo.Select);
      case ACTION.method:
        return action.Name === '_KeepReference' ? keep(object) : call(object, action.Name, action);
      case ACTION.set:
        return assign(object, action.Name, ...argumentsOf(action));
      default:
        throw new Error(`The fake host does not know action type ${action.ActionType}.`);
    }
  }

  const Results = [];
  for (const [ActionIndex, action] of Actions.entries()) {
    try {
      host.beforeAction(action.Name || ObjectPaths[action.ObjectPathId]?.Name, action);
      Results.push({ ActionId: action.Id, Value: action.ActionType === ACTION.trace ? null : perform(action) });
    } catch (error) {
      if (!(error instanceof HostError)) host.onViolation(error);
      const Error = { Code: error.code ?? 'GeneralException', Message: error.message, ActionIndex };
      return { Error, ProcessedResults: { Results } };
    }
  }
  return { Results };
}
