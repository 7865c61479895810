// Only types come from the AI SDK, so that the package depends on nothing at run time.
import type { LanguageModelMiddleware } from 'ai';

type Wrapping = Parameters<NonNullable<LanguageModelMiddleware['wrapStream']>>[0];
type Generated = Awaited<ReturnType<Wrapping['doGenerate']>>;
type Streamed = Awaited<ReturnType<Wrapping['doStream']>>;

export type ModelCall = Pick<Wrapping, 'model' | 'params'>;
export type CallParams = Wrapping['params'];
export type Content = Generated['content'][number];
export type ReportedUsage = Generated['usage'];
export type StreamPart = Streamed['stream'] extends ReadableStream<infer Part> ? Part : never;
