import type { Analysis } from '../../../host.js'
import type { Document } from '../documents.js'
import { jobsOf } from './job.js'

export function scanGitHub(analysis: Analysis, document: Document): void {
  for (const job of jobsOf(analysis.project, document)) job.scan(analysis)
}
