interface DriverFault {
  kind?: string;
  originalCode?: string;
  originalMessage?: string;
  constraint?: { index?: string };
}

interface DatabaseError {
  code?: string;
  message?: string;
  cause?: DriverFault;
  meta?: { driverAdapterError?: { cause?: DriverFault } };
}

function faultOf(error: unknown): DriverFault {
  const { meta, cause, code } = (error ?? {}) as DatabaseError;
  return meta?.driverAdapterError?.cause ?? cause ?? { originalCode: code };
}

export const DEADLOCK = "40P01";

/** A `NOWAIT` that failed, or a wait that reached `lock_timeout`. */
export const LOCK_NOT_AVAILABLE = "55P03";

/** PostgreSQL's five-character code, or "" for an error that is not PostgreSQL's. */
export function sqlState(error: unknown): string {
  return String(faultOf(error).originalCode ?? "");
}

/** The name of the unique index or exclusion constraint that a write broke. */
export function violatedConstraint(error: unknown): string | undefined {
  const { constraint, originalMessage = "" } = faultOf(error);
  if (sqlState(error) === "23505") return constraint?.index;
  // The driver passes this name on only inside the message, which may be in any language.
  return sqlState(error) === "23P01" ? /\w+_\w+/.exec(originalMessage)?.[0] : undefined;
}

const UNREACHABLE = ["DatabaseNotReachable", "ConnectionClosed", "SocketTimeout", "TooManyConnections"];

export function isDatabaseUnreachable(error: unknown): boolean {
  return (
    UNREACHABLE.includes(faultOf(error).kind ?? "") ||
    /^(08|53300|57P|ECONN|ENOTFOUND|EPIPE|ETIMEDOUT|P2028)/.test(sqlState(error)) ||
    /^(Connection terminated|timeout exceeded when trying to connect)/.test(
      (error as DatabaseError)?.message ?? "",
    )
  );
}

/** What PostgreSQL said, without the words that the driver puts round it. */
export function errorText(error: unknown): string {
  return faultOf(error).originalMessage ?? (error as DatabaseError)?.message ?? "";
}
