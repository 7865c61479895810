import { Controller, HttpCode, Post, Req } from '@nestjs/common';
import { ApiBody, ApiTags } from '@nestjs/swagger';
import { isObject } from '../../api/parts.fields';
import { Access } from '../../auth/access';
import type { StaffRequest } from '../../auth/caller';
import { ApiError } from '../../http/api-error';
import { QueryInput } from '../../http/input/decorators';
import { parseInput } from '../../http/input/parse-input';
import { MIB, parseJsonBody, readBody } from '../../http/input/read-body';
import { PriceImport } from '../../rates/imports/price-import.service';
import { PriceImportReport, toImportReport } from './price-import.dto';
import { PriceImportInput } from './price-import.input';

const MAX_MODELS = 20_000;

const EXAMPLE = {
  'small-chat': { mode: 'chat', input_cost_per_token: 1.5e-7, output_cost_per_token: 6e-7 },
};

@ApiTags('Staff: imports')
@Controller('admin/api/imports/prices')
export class PriceImportController {
  constructor(private readonly prices: PriceImport) {}

  /**
   * Import LiteLLM's list of model prices
   *
   * @remarks Applies whole or not at all. It skips, with the reason, a rate that a person edited and
   * a model that it cannot price faithfully or would make free. At most 20 MiB and 20,000 models.
   */
  @Post()
  @HttpCode(200)
  @Access.staff('admin')
  @ApiBody({
    description: "The contents of LiteLLM's `model_prices_and_context_window.json`.",
    schema: { type: 'object', additionalProperties: true, example: EXAMPLE },
  })
  async importPrices(
    @Req() request: StaffRequest,
    @QueryInput(PriceImportInput) input: PriceImportInput,
  ): Promise<PriceImportReport> {
    // A misspelt `dry_run` would apply the list, and a misspelt markup would sell at cost.
    parseInput(PriceImportInput, request.query, 'refuse');
    const list = asList(parseJsonBody(request, await readBody(request, 20 * MIB)));
    const { prefix, markup_percent: markupPercent, models, dry_run: isDryRun } = input;
    const plan = await this.prices.run(request, list, { prefix, markupPercent, models, isDryRun });
    return toImportReport(plan, input.details);
  }
}

function asList(body: unknown): Record<string, unknown> {
  if (!isObject(body) || !Object.values(body).some(isObject)) {
    const message =
      "The body must be LiteLLM's price list: an object with an object for each model";
    throw new ApiError('invalid_request', { message });
  }
  if (Object.keys(body).length <= MAX_MODELS) return body;
  throw new ApiError('payload_too_large', { message: 'The list has more than 20,000 models' });
}
