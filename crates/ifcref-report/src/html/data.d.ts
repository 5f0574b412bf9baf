// What mod.rs embeds in the page. A key that would be null or an empty list is left out.

interface Data {
  files: ModelPart[];
  /** From `validate`; `extract` gives none. */
  verdict: Verdict | null;
  /** From `diff`, which gives no files. */
  compared?: Compared[];
}

interface Compared {
  old?: string;
  new?: string;
  gist: string;
  error?: string;
  notices?: string[];
  changes?: Change[];
}

interface Change {
  change: string;
  entity: string;
  global_id?: string;
  name?: string;
  storey?: string;
  reaches: number;
  details?: ChangeDetail[];
}

interface ChangeDetail {
  aspect: string;
  name: string;
  old?: string;
  new?: string;
}

/** A model, or its late findings in a delivery. */
interface ModelPart {
  about: About;
  findings: Finding[];
  rows: Row[];
  /** By the id of a type that a reference is attached to. */
  occurrences?: Record<string, Named[]>;
}

interface About {
  path: string;
  /** Its place among the models. */
  model?: number;
  schema?: string;
  notices?: string[];
  error?: string;
  bsi?: ServiceVerdict;
  causes?: Cause[];
}

type ServicePart = "syntax" | "schema" | "normative_rules" | "industry_practices";
type ServiceStatus = "passed" | "warnings" | "failed" | "incomplete" | "unchecked";
type ServiceVerdict = Record<ServicePart, { status: ServiceStatus; findings: number }>;

interface SpecificationResult {
  passes: boolean;
  applicable: number;
  failed: number;
}

interface Specification extends SpecificationResult {
  ids: string;
  name: string;
  description?: string;
  results: (SpecificationResult & { model: number })[];
}

interface ModelVerdict {
  word: string;
  errors: number;
  warnings: number;
  hidden: number;
}

interface Verdict {
  word: string;
  gist: string;
  date: string;
  is_delivery: boolean;
  summary: { errors: number; warnings: number; hidden: number };
  models?: ModelVerdict[];
  /** What each code means. */
  rules?: string[];
  specifications?: Specification[];
}

interface Cause {
  code: string;
  title: string;
  findings: number;
  elements: number;
  fix_in: string;
  severity: "error" | "warning";
  /** Its places in the verdict's lists. */
  rule: number;
  specification?: number;
  required?: string;
}

interface Finding {
  /** Its place among those of its part. */
  cause: number;
  message: string;
  help: string;
  line: number;
  column: number;
  element?: FoundElement;
  /** The GlobalIds of the other objects that it affects. */
  objects?: string[];
  found?: string;
  fixable?: true;
  excerpts?: Excerpt[];
}

interface FoundElement {
  global_id: string;
  entity: string;
  name?: string;
  type?: string;
  storey?: string;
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

interface Link {
  location?: string;
  href?: string;
  status?: string;
  problems?: string[];
}

interface Row extends Named, Link {
  line: number;
  kind: string;
  /** For one without a location, that of its document or library. */
  inherited?: Link;
  identification?: string;
  code_status?: string;
  description?: string;
  source?: Named;
  objects?: Named[];
  resources?: Named[];
  used_by?: Named[];
  document?: Record<string, string | Named[]>;
  library?: Record<string, string>;
  classification?: { system?: string; publisher?: string; edition?: string; edition_date?: string; path?: string[] };
}

// What the script makes of it.

type Child = Node | string | false | undefined;

interface Model {
  about: About;
  findings: Entry<Finding>[];
  rows: Row[];
  occurrences: Record<string, Named[] | undefined>;
}

interface SearchText {
  exact: string;
  folded?: string;
}

interface Entry<T> {
  item: T;
  path: string;
  /** What a search looks at, once there has been one. */
  texts?: SearchText[];
  /** For a finding. */
  cause?: Cause;
  /** For a reference. */
  model?: Model;
  branch?: Branch;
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
