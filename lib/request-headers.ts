/** The server sets these on every request, over whatever the client sent. Next shows a page neither. */
export const CLIENT_ADDRESS_HEADER = "x-fieldhouse-client";
export const REQUEST_PATH_HEADER = "x-fieldhouse-path";

/** A response names its request's id in this header, and a page's also in this entry of `Server-Timing`. */
export const REQUEST_ID_HEADER = "x-request-id";
export const REQUEST_ID_TIMING = "request";
