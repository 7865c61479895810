/** A comment, a quoted string or name, a dollar-quoted body, or the end of a statement. */
const TOKEN = /--.*|'[^']*'|"[^"]*"|(\$\w*\$)[^]*?\1|;/g;

/** Citus forwards a whole message to the workers for each statement in it, so each needs its own. */
export function splitStatements(sql: string): string[] {
  const marked = sql.replace(TOKEN, (token) => {
    if (token === ';') return '\0';
    return token.startsWith('--') ? '' : token;
  });
  return marked.split('\0').flatMap((statement) => statement.trim() || []);
}
