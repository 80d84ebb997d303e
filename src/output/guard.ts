/** The apostrophe that keeps a spreadsheet from reading a cell as a formula. */
export const GUARD = /^'(?='*[=+\-@\t\r\n＝＋－＠])/;
