import type { WalkRequest } from '../../core/requests/request';
import { callHost } from '../host';

export interface FormProps {
  form: WalkRequest;
  change: (changes: Partial<WalkRequest>) => void;
}

export function submit(): void {
  callHost('submit');
}
