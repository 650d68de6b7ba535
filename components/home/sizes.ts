export const SHOWN_MESSAGES = 5;
