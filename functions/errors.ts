/** Excel shows a longer message cut short. */
const MOST_CHARACTERS = 255;

function fitted(message: string): string {
  return message.length > MOST_CHARACTERS ? `${message.slice(0, MOST_CHARACTERS - 1)}…` : message;
}

/** `#VALUE!`: an argument is wrong. Only this error and `#N/A` can carry a message. */
export function invalid(message: string): CustomFunctions.Error {
  return new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, fitted(message));
}

/** `#N/A`: the arguments are fine, but there is no answer that can be trusted. */
export function unavailable(message: string): CustomFunctions.Error {
  return new CustomFunctions.Error(CustomFunctions.ErrorCode.notAvailable, fitted(message));
}
