// What the planning page sends and keeps. It also has the types of ../../report/page.

/** A day as the user gave it: files by their part of the form, and parameters. */
interface Draft {
  files: Record<string, File>;
  parameters: [name: string, value: string][];
}
