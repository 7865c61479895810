import { Controller, Get, Res } from '@nestjs/common';
import { ApiOkResponse, ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../../auth/access';
import { QueryInput } from '../../http/input/decorators';
import { EntryExport } from '../../ledger/queries/entry-export.service';
import { CSV_ANSWER, csvHeaders } from '../csv-answer';
import { periodOf } from '../period.input';
import { ExportInput } from './export.input';
import { CSV_HEADER, END_MARKER, toCsv, toDamageRows } from './transactions-csv';

const HEADERS = csvHeaders('transactions.csv');

@ApiTags('Staff: reports')
@Controller('admin/api/exports')
export class ExportController {
  constructor(private readonly source: EntryExport) {}

  /**
   * Export transactions as CSV
   *
   * @remarks Streamed by wallet, oldest first. Each damaged wallet adds a last row of the type `incomplete`. A failure midway breaks the connection. A proxy can hide that, so check for `end_marker` behind one.
   */
  @Get('transactions.csv')
  @Access.staff('viewer')
  @ApiOkResponse(CSV_ANSWER)
  async exportTransactions(
    @QueryInput(ExportInput) input: ExportInput,
    @Res() response: Response,
  ): Promise<void> {
    // Not before the first page is read, so that an outage still gets an error body.
    const begin = () => response.headersSent || response.writeHead(200, HEADERS).write(CSV_HEADER);
    const damaged = new Set<string>();
    for await (const page of this.source.pages(input.user_id, periodOf(input), damaged)) {
      if (response.destroyed) return;
      begin();
      const entries = page.filter(
        ({ feature, member }) =>
          feature === (input.feature ?? feature) && member === (input.member ?? member),
      );
      if (entries.length > 0 && !response.write(toCsv(entries))) await drainedOrClosed(response);
    }
    begin();
    if (damaged.size > 0) response.write(toDamageRows(damaged));
    response.end(input.end_marker ? END_MARKER : undefined);
  }
}

function drainedOrClosed(response: Response): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      response.off('drain', done).off('close', done);
      resolve();
    };
    response.on('drain', done).on('close', done);
  });
}
