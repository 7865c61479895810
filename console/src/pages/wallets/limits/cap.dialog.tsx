import { useState } from 'react';
import type { CapBody } from '../../../api/types';
import { TextField } from '../../../ui/fields';
import { Notice } from '../../../ui/notice';
import { LimitDialog, type LimitProps } from './limit.dialogs';

export function CapDialog(props: LimitProps<CapBody>) {
  const { current } = props;
  const [product, setProduct] = useState(current?.product ?? '');
  const [member, setMember] = useState(current?.member ?? '');
  const [typedFeatures, setFeatures] = useState<string>();
  // Left as they came unless they are edited, since a feature's name may hold a comma.
  const features =
    typedFeatures?.split(',').flatMap((each) => each.trim() || []) ?? current?.features ?? [];
  return (
    <LimitDialog
      {...props}
      kind="cap"
      creditsHint="The most that one period may spend. What it has spent so far counts."
      fields={() => ({
        product: product.trim() || null,
        member: member.trim() || null,
        features: features.length > 0 ? features : null,
      })}
    >
      <div className="pair">
        <TextField label="Product" hint="Empty for all." value={product} onChange={setProduct} />
        <TextField
          label="Member"
          hint="Empty for all together, * for each."
          value={member}
          onChange={setMember}
        />
      </div>
      <TextField
        label="Features"
        hint="Keys or prefixes, such as blog.*, with commas between. Empty for all."
        value={typedFeatures ?? features.join(', ')}
        onChange={setFeatures}
      />
      {current?.owner && (
        <Notice tone="warning">
          The product {current.owner} set this cap. Once you save it, only staff can change it.
        </Notice>
      )}
    </LimitDialog>
  );
}
