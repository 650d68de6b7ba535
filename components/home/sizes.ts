export const SHOWN_MESSAGES = 5;

export const SHOWN_VIEWS = 12;
