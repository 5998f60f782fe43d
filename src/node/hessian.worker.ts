import { workerData } from 'node:worker_threads';
import { restoreObjective, type SerializedObjective } from '../tensor/index.js';
import { computeBatch, takeBatch, type HessianJob } from './hessian-job.js';

const { serialized, job } = workerData as { serialized: SerializedObjective; job: HessianJob };
const objective = restoreObjective(serialized);
for (let batch = takeBatch(job); batch !== undefined; batch = takeBatch(job)) computeBatch(objective, job, batch);
