import { describeDisguised, describeInvariance } from '../support/invariance.js';

describeDisguised();
describeInvariance(1, 200);
