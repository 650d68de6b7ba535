/** The server sets these on every request, over whatever the client sent. Next shows a page neither. */
export const CLIENT_ADDRESS_HEADER = "x-fieldhouse-client";
export const REQUEST_PATH_HEADER = "x-fieldhouse-path";
