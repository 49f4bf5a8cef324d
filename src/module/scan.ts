// The request of Invoke-NoiexScan.
import { scanForBatch } from '../cli/scan/batch.js'
import type { Who } from '../scan/flow/origin.js'
import { reasonOf } from '../system/errors.js'
import { fieldsOf, type Message } from './message.js'

/** The reply is `result` and the findings as JSON, or `error` and a message. */
export async function serveScan(request: Message): Promise<Message> {
  const { paths, source, fileName, cwd, pedantic, from, select, ignore, exclude } =
    fieldsOf(request)
  try {
    const { findings } = await scanForBatch({
      paths,
      source: source?.[0],
      fileName: fileName?.[0],
      cwd: cwd?.[0],
      pedantic: pedantic && true,
      from: from?.map(who => who.toLowerCase() as Who),
      select,
      ignore,
      exclude,
    })
    return ['result', JSON.stringify({ findings })]
  } catch (error) {
    return ['error', reasonOf(error)]
  }
}
