// What the page, its worker and the engine hand each other. `src/lib.rs` and `Contents` in ifcref-project are the other side.

type Format = "html" | "xlsx" | "bcf" | "json";

/** A file, and its path from what was dropped. */
type Dropped = [path: string, file: Blob];

interface Settings {
  /** Without one, the files are only listed. */
  format?: Format;
  /** Without these, a configuration decides. */
  bsi?: boolean;
  delivery?: boolean;
  /** The name of each one's system, by path. */
  dictionaries?: Record<string, string | null>;
  /** In seconds since 1970. */
  now?: number;
}

/** The files of one place to drop them. Those that are left out are only there for links to lead to. */
interface Handed {
  files: Dropped[];
  leftOut: string[];
}

interface Order {
  engine: WebAssembly.Module;
  piles: Handed[];
  settings: Settings;
}

interface Step {
  model: string;
  done: number;
  total: number;
}

interface Made {
  output: Blob;
  notices: string[];
}

type Failure = { kind: "refused" | "fault"; message: string } | { kind: "memory" };

type Answer = { step: Step } | { made: Made } | { failure: Failure };

type Role = "model" | "ids" | "dictionary" | "configuration";

interface Listed {
  path: string;
  role: Role;
  size: number;
  gist: string | null;
  error: string | null;
  is_unnamed: boolean;
  system: string | null;
}

interface Contents {
  files: Listed[];
  others: Record<string, number>;
  bsi: boolean;
  delivery: boolean;
  obstacle: string | null;
}
