export const EXIT = { done: 0, failed: 1, wrongInput: 2 } as const;
