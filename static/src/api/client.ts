/** The REST API, with its one error shape. */

export const API = "/api/v1";

export class ApiError extends Error {
  constructor(
    message: string,
    /** 0 when the server could not be reached, even if a proxy answered in its place. */
    readonly status: number,
    readonly code = "error",
    /** The id of the element at fault. */
    readonly element: string | null = null,
    readonly conflicts: { author: { username: string; name: string } | null }[] = [],
  ) {
    super(message);
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const LONG_INTEGER = /[:,[]\s*\d{16,}\s*[,}\]]/;
const TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

/** JSON.parse, except that an integer past 2^53 becomes a bigint. */
export function parseJson<T>(text: string): T {
  if (!LONG_INTEGER.test(text)) return JSON.parse(text);
  // No text of the API holds NUL, so it can mark the integers on their way through the parser.
  const marked = text.replace(TOKEN, (token) =>
    /^\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"\\u0000${token}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === "string" && value.startsWith("\0") ? BigInt(value.slice(1)) : value,
  );
}

type Scalar = string | number | boolean;

export interface RequestOptions {
  query?: Record<string, Scalar | Scalar[] | null | undefined>;
  signal?: AbortSignal;
}

export function apiUrl(path: string, query: RequestOptions["query"] = {}): string {
  const search = new URLSearchParams();
  for (const [key, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) search.append(key, String(value));
  }
  return search.size ? `${API}${path}?${search}` : API + path;
}

/** A proxy's or a sign-in portal's answer. Its status says nothing about the user's rights or about what was sent. */
function notOurs({ status, statusText }: Response): ApiError {
  if (status === 413)
    return new ApiError("A proxy on the way to the server refused it as too large.", 0, "proxy-limit");
  const answer = `${status} ${statusText}`.trim();
  return new ApiError(`The server cannot be reached: something on the way answered ${answer}.`, 0, "unreachable");
}

async function failure(response: Response): Promise<ApiError> {
  const error = (await response.json().catch(() => null))?.error;
  const isOurs = typeof error?.code === "string" && Array.isArray(error.conflicts);
  if (!isOurs) return notOurs(response);
  return new ApiError(error.message, response.status, error.code, error.element, error.conflicts);
}

/** A request that the caller called off is no fault of the server's. */
const unreachable = (error: unknown) =>
  error instanceof DOMException && error.name === "AbortError"
    ? error
    : new ApiError("The server cannot be reached.", 0, "unreachable");

export async function send(method: string, path: string, body?: unknown, options: RequestOptions = {}) {
  const json = body !== undefined && !(body instanceof FormData);
  const headers: Record<string, string> = { "X-Requested-With": "treefall" };
  if (json) headers["Content-Type"] = "application/json";
  let response: Response;
  try {
    response = await fetch(apiUrl(path, options.query), {
      method,
      headers,
      body: json ? JSON.stringify(body) : (body as FormData | undefined),
      signal: options.signal,
    });
  } catch (error) {
    throw unreachable(error);
  }
  if (!response.ok) throw await failure(response);
  if (response.headers.get("Content-Type")?.startsWith("text/html")) throw notOurs(response);
  return response;
}

async function request<T>(method: string, path: string, body?: unknown, options?: RequestOptions): Promise<T> {
  const response = await send(method, path, body, options);
  const text = await response.text().catch((error) => Promise.reject(unreachable(error)));
  return text ? parseJson<T>(text) : (undefined as T);
}

export const api = {
  get: <T>(path: string, options?: RequestOptions) => request<T>("GET", path, undefined, options),
  post: <T>(path: string, body?: unknown, options?: RequestOptions) => request<T>("POST", path, body, options),
  put: <T>(path: string, body?: unknown, options?: RequestOptions) => request<T>("PUT", path, body, options),
  patch: <T>(path: string, body?: unknown, options?: RequestOptions) => request<T>("PATCH", path, body, options),
  delete: <T = void>(path: string, options?: RequestOptions) => request<T>("DELETE", path, undefined, options),
};
