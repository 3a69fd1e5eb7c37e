// The first step: the day as the user gives it.

/** @type {(element: HTMLElement, options: {draft?: Draft, onReady: (draft: Draft, day: Day) => void}) => void} */
export function mountIntake(element) {
  element.replaceChildren("Drop a spreadsheet here.");
}

/** @type {(draft: Draft) => Promise<{draft: Draft, day: Day, id: string} | undefined>} */
export const askNewOrder = async () => undefined;
