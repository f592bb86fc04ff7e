/** What Excel itself would answer. The add-in may provoke it and recover. */
export class HostError extends Error {
  constructor(code, message = code) {
    super(message);
    this.code = code;
  }
}

export function refuse(code, message) {
  throw new HostError(code, message);
}

export function check(condition, message) {
  if (!condition) refuse('InvalidArgument', message);
}
