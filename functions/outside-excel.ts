// The build appends a call of `CustomFunctions.associate` for each formula, and the page also opens without Office.js.
if (typeof CustomFunctions === 'undefined')
  Object.assign(globalThis, { CustomFunctions: { associate: () => undefined } });

export {};
