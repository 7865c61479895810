import { Bar, BarChart, CartesianGrid, Legend, Tooltip, XAxis, YAxis } from 'recharts';
import { showCredits } from '../format/credits';
import { showDay } from '../format/times';

const AXIS = { axisLine: false, tickLine: false, tick: { fill: 'var(--muted)' } };
const BAR = { radius: 2, isAnimationActive: false };
const TEXT = { color: 'var(--text)' };

interface Props {
  days: { day: string; usage: number; topups?: number }[];
  zone?: string;
}

export default function DaysChart({ days, zone = 'UTC' }: Props) {
  const hasTopups = days.some(({ topups }) => topups !== undefined);
  return (
    <BarChart
      responsive
      width="100%"
      height="100%"
      data={days}
      barGap={1}
      barCategoryGap="20%"
      aria-label={`Usage ${hasTopups ? 'and top-ups ' : ''}for each day`}
    >
      <CartesianGrid vertical={false} stroke="var(--line)" />
      <XAxis {...AXIS} dataKey="day" tickFormatter={showDay} minTickGap={32} />
      <YAxis
        {...AXIS}
        width="auto"
        tickFormatter={(credits: number) =>
          credits.toLocaleString('en-US', { maximumFractionDigits: 6 })
        }
      />
      <Tooltip
        cursor={{ fill: 'var(--wash)' }}
        itemStyle={TEXT}
        isAnimationActive={false}
        formatter={(credits) => showCredits(credits as number)}
        labelFormatter={(day) => `${showDay(day as string)}, ${zone}`}
      />
      {hasTopups && <Legend iconType="circle" iconSize={8} itemSorter={null} labelStyle={TEXT} />}
      <Bar {...BAR} dataKey="usage" name="Usage" fill="var(--accent)" />
      {hasTopups && <Bar {...BAR} dataKey="topups" name="Top-ups" fill="var(--edge)" />}
    </BarChart>
  );
}
