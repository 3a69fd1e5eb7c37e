// What POST /v1/read answers, and what POST /v1/edit takes. The server's openapi.yaml describes both.

type TableName = "stops" | "fleet";

interface Reading extends Partial<Record<TableName, Table>> {
  /** Absent if there are faults. */
  day?: Day;
  lacks_depot: boolean;
  geocoder: boolean;
  faults: Remark[];
  warnings: Remark[];
  notes: string[];
}

interface Table {
  file: string;
  sheet?: string;
  /** Of the headings. */
  line: number;
  columns: TableColumn[];
  fields: string[];
  rows: TableRow[];
}

interface TableColumn {
  heading: string;
  field: string;
  unit?: string;
  doubt?: string;
}

interface TableRow {
  line: number;
  cells: string[];
  passed_over?: boolean;
  match?: string;
}

interface Remark {
  table?: TableName;
  line: number;
  columns?: number[];
  cause: string;
}

/** The line 0 is a new row. */
type CellEdit = { line: number; column: number; text: string } | { line: number; position: string };
