/** For `@ApiOkResponse`. */
export const CSV_ANSWER = {
  description: 'UTF-8.',
  content: { 'text/csv': { schema: { type: 'string' } } },
};

export const csvHeaders = (fileName: string) => ({
  'Content-Type': 'text/csv; charset=utf-8',
  'Content-Disposition': `attachment; filename="${fileName}"`,
  'Cache-Control': 'no-store',
  'X-Content-Type-Options': 'nosniff',
});
