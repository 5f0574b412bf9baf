// What mod.rs embeds in the page. A key that would be null or an empty list is left out.

interface Data {
  files: Model[];
  /** From `validate`; `extract` gives none. */
  verdict: Verdict | null;
}

interface Model {
  about: {
    path: string; schema?: string; notices?: string[]; error?: string; errors?: number; warnings?: number;
    bsi?: ServiceVerdict; specifications?: Specification[];
  };
  findings: Finding[];
  rows: Row[];
}

type ServicePart = "syntax" | "schema" | "normative_rules" | "industry_practices";
type ServiceStatus = "passed" | "warnings" | "failed" | "incomplete" | "unchecked";
type ServiceVerdict = Record<ServicePart, { status: ServiceStatus; findings: number }>;

interface Specification {
  ids: string;
  name: string;
  description?: string;
  passes: boolean;
  applicable: number;
  failed: number;
}

interface Verdict {
  summary: { files: number; unreadable: number; errors: number; warnings: number };
  sentences: string[];
  rules?: Rule[];
}

type Severity = "error" | "warning";
type Rule = { code: string; text: string } & Record<Severity, number>;

interface Finding {
  rule: number;
  severity: Severity;
  message: string;
  help: string;
  line: number;
  column: number;
  fixable?: true;
  /** Its place among the model's. */
  specification?: number;
  excerpts?: Excerpt[];
}

interface Excerpt {
  line: number;
  parts: (string | { text: string; role: "fault" | "related"; label?: string })[];
}

interface Named {
  id: number | string;
  entity: string;
  global_id?: string;
  name?: string;
}

interface Row extends Named {
  line: number;
  kind: string;
  location?: string;
  href?: string;
  identification?: string;
  description?: string;
  source?: Named;
  objects?: Named[];
  resources?: Named[];
  used_by?: Named[];
  via_type?: Named;
  document?: Record<string, string | Named[]>;
  library?: Record<string, string>;
  classification?: { system?: string; publisher?: string; edition?: string; edition_date?: string; path?: string[] };
  status?: string;
  problems?: string[];
}

// What the script makes of it.

type Child = Node | string | false | undefined;

interface Entry<T> {
  item: T;
  path: string;
  /** What a search looks at, once there has been one. */
  text?: string;
  branch?: Branch;
  /** For a reference into a document, that document. */
  within?: Row;
}

interface Branch {
  label: string;
  name?: string;
  parent?: Branch;
  children: Map<string, Branch>;
  count: number;
  isOpen?: boolean;
}

interface Choice<T> {
  label: string;
  of: (entry: Entry<T>) => string;
  /** Options that stand for several values. */
  groups?: Record<string, (entry: Entry<T>) => boolean>;
}
