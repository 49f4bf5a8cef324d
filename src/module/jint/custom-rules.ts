// In place of run/custom-rules.ts, which confines them in a worker of Node's.
import { CliError } from '../../system/errors.js'

export class CustomRules {
  constructor() {
    throw new CliError('the customRules of noiex.json need Node.js 20.19 or later on the PATH')
  }
}
