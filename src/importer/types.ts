export const INPUT_FORMATS = ['csv', 'tsv', 'json', 'jsonl', 'text'] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

export type DateOrder = 'dmy' | 'mdy';

/** What the user can say about a file, where it does not speak for itself. */
export interface FileOptions {
  input?: InputFormat;
  encoding?: string;
  sheet?: string;
  textColumn?: string;
  idColumn?: string;
  dateColumn?: string;
  languageColumn?: string;
  labelColumn?: string;
  dateOrder?: DateOrder;
  /** The zone of times that name none. */
  timezone?: string;
  /** Told how the file is read, once that is decided. */
  onLayout?: (layout: Layout) => void;
  /** Set when the file must have a column of labels. */
  labelled?: boolean;
  /** Set when the file holds counts of posts, which are read as its texts. */
  counts?: boolean;
  /** Set when only the texts matter, so that an unclear id or date column is no obstacle. */
  textsOnly?: boolean;
  /** What to advise about an unclear column, for a command that has no flags for them. */
  cure?: string;
}

export interface Layout {
  columns: [field: string, column: string][];
  /** Set when the text was found by its content alone. */
  isTextGuessed: boolean;
  /** The kinds of markup and escapes that are taken out of the text. */
  undone: string[];
}

/** A record whose columns have no meaning yet. */
export interface Row {
  line: number;
  cells: readonly (string | undefined)[];
}

/** One record of a file, in the file's own spellings. */
export interface Entry {
  line: number;
  text: string;
  /** Why the record could not be read. */
  fault?: string;
  id?: string;
  date?: string;
  language?: string;
  authorId?: string;
  url?: string;
  retweet?: boolean;
  label?: string;
  /** Set for a post from one of X's own files: the id of this edit. */
  version?: string;
  /** The zone that the file gives for `date`, apart from it. */
  zone?: string;
  /** Set when the column's name says that `id` is X's. */
  hasXId?: boolean;
  /** Set for a row that `moodwire results` wrote. */
  exported?: { topic?: string; source?: string; version?: string };
  /** The ways in which the first release may have read this record. */
  listReleased?: () => Pick<Entry, 'text' | 'id' | 'date' | 'authorId'>[];
}

export const toFaultyEntry = (line: number, fault: string): Entry => ({ line, text: '', fault });
