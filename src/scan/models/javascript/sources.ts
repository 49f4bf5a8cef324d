// Where text comes from in JavaScript.
import { SCRIPT_FOLDER, WORKING_FOLDER } from '../../flow/folder.js'
import { rows, type SourceModel } from '../model.js'
import { expand, PROCESS, REQUEST } from './names.js'

export interface JavaScriptSource extends SourceModel {
  /** Of a folder: the name by which a path is known to start there. */
  readonly folder?: string
  /** Its first argument is a path. What ships in the project is the project's own. */
  readonly takesPath?: boolean
  /** It is a source only if the text of its first argument has this in it. */
  readonly when?: RegExp
}

const sources = (names: string, columns: Omit<JavaScriptSource, 'name'>): JavaScriptSource[] =>
  rows(expand(names), columns)

const ARGUMENT = { kind: 'parameter', what: 'a command-line argument' } as const
const FROM_REQUEST = { kind: 'request', what: 'data from the request' } as const
const TOOL_ARGUMENT = { kind: 'tool-argument', what: "a tool's argument" } as const
const CHAT = { kind: 'message', what: 'a chat message' } as const
const MAIL = { kind: 'message', what: 'the text of a mail' } as const
const MESSAGE = { kind: 'message', what: 'a message from another process' } as const
const ROW = { kind: 'database', what: 'a row from a database' } as const
const FILE_NAME = { kind: 'file-name', what: "a file's name" } as const
const FOLDER = { kind: 'folder', trust: 'local' } as const

export const SOURCES: readonly JavaScriptSource[] = [
  // Numbers, dates, hashes and the system's own text.
  ...sources(
    `import.meta process.{pid,ppid,arch,execPath,version,versions,argv0,argv.0,argv.1}
     os.{EOL,constants} os.{arch,release,version,type,hostname,userInfo,cpus,totalmem,freemem,uptime,networkInterfaces}() path.{sep,delimiter}
     Math.* Date() Date.{now,parse,UTC}() performance.now() process.{hrtime,uptime,getuid,getgid}() require.resolve()
     crypto.{random*,createHash,createHmac,hash}() uuid{,.v*,/v*}() nanoid{,.nanoid}() md5() fs.{,l,f}stat{,Sync}()
     fs.existsSync() which{,.sync}() {ffmpeg,ffprobe}-static @{ffmpeg,ffprobe}-installer/* 7zip-bin
     @actions/io.which() electron.app.get{Name,Version}()
     {moment,moment-timezone,dayjs}{,.utc,.unix,.tz}() luxon.DateTime date-fns{,/*,.*}() shortid{,.generate}()
     semver.{valid,clean,coerce,inc,major,minor,patch}() vscode.env.{shell,appRoot}
     @actions/github.context.{sha,runId,runNumber,repo} ${PROCESS}.{pid,status,code,exitCode}`,
    { trust: 'trusted' },
  ),

  ...sources('__dirname __filename import.meta.{dirname,filename,url}', {
    ...FOLDER,
    what: "the script's own folder",
    folder: SCRIPT_FOLDER,
  }),
  ...sources('process.cwd() Deno.cwd()', {
    ...FOLDER,
    what: 'the working folder',
    folder: WORKING_FOLDER,
  }),
  ...sources('os.homedir()', { ...FOLDER, what: 'the home folder', folder: 'home' }),
  ...sources(
    'os.tmpdir() tmp{,-promise}.{file,dir,tmpName}{,Sync}() tempy.*() temp-write{,.sync}()',
    {
      ...FOLDER,
      what: 'the temporary folder',
      folder: 'temp',
    },
  ),
  ...sources(
    `process.resourcesPath app-root-path electron.app.get{,App}Path()
     vscode.ExtensionContext().{extension,globalStorage}{Path,Uri}`,
    { ...FOLDER, what: "the application's folder" },
  ),

  // The user.
  ...sources(
    `process.argv Deno.args Bun.argv {minimist,mri,meow,arg,yargs-parser,util.parseArgs,command-line-args}()
     yargs*.{argv,parse(),parseSync(),parseAsync()} commander*.{args,opts()}`,
    ARGUMENT,
  ),
  ...sources('process.env Bun.env Deno.env', {
    kind: 'environment',
    what: 'an environment variable',
  }),
  ...sources('worker_threads.workerData', { kind: 'parameter', what: 'data from the parent' }),
  ...sources('process.stdin get-stdin()', { kind: 'prompt', what: 'standard input' }),
  ...sources(
    '@actions/core.get{,Multiline}Input() azure-pipelines-task-lib*.get*{Input,Variable}{,Required}()',
    { kind: 'parameter', what: "the task's input" },
  ),
  ...sources(
    `{prompt,prompts,readline.createInterface,readline-sync.*,inquirer.prompt,enquirer.prompt}()
     @{inquirer,clack}/prompts.{input,text,editor,password}() vscode.{window.showInputBox(),env.clipboard}
     {electron,navigator}.clipboard clipboardy.read{,Sync}()
     document.{getElementById,querySelector}().value {jquery,$}().val()`,
    { kind: 'prompt', what: 'what the user enters' },
  ),
  ...sources('localStorage sessionStorage', { kind: 'setting', what: "the browser's storage" }),

  // Strangers.
  ...sources(
    `${REQUEST}.{query,body,rawBody,params,headers,cookies,signedCookies,url,originalUrl,path,hostname,file,files}
     ${REQUEST}.{payload,nextUrl,querystring,search,queries,param,header,bindingData,[]}
     ${REQUEST}.{get,json,text,formData,parseBody,arrayBuffer,read,body*,query*,param*}()
     ${REQUEST}.{queryStringParameters,multiValueQueryStringParameters,pathParameters,rawPath,rawQueryString}
     {,h3.}{getQuery,readBody,readRawBody,readFormData,getRouterParam,getRouterParams,getRequestHeader}()
     next/headers.{headers,cookies}()`,
    FROM_REQUEST,
  ),
  ...sources('{,document.}location document.{URL,documentURI,referrer,cookie}', {
    kind: 'request',
    what: "the page's address or cookies",
  }),
  ...sources('@actions/github.context.{payload,actor}', {
    kind: 'ticket',
    what: 'data from the event',
  }),
  ...sources('@actions/github.context.ref', { kind: 'branch', what: 'the name of a branch' }),
  ...sources(
    `vscode.window.{showOpenDialog(),showSaveDialog(),activeTextEditor}
     vscode.workspace.{workspaceFolders,rootPath,findFiles()} electron.dialog.show{Open,Save}Dialog{,Sync}()`,
    FILE_NAME,
  ),
  ...sources(
    `fs.{readdir,opendir,watch,glob}{,Sync}() chokidar.watch()
     {glob,fast-glob,globby}{,.sync,.glob.sync,.glob,.globSync,.globby,.globbySync}()`,
    { ...FILE_NAME, takesPath: true },
  ),
  ...sources('vscode.workspace.getConfiguration()', {
    kind: 'file',
    what: "a workspace's setting",
  }),
  ...sources(
    'fs.{readFile,readJson,createReadStream}{,Sync}() jsonfile.readFile{,Sync}() Deno.readTextFile{,Sync}() Bun.file()',
    { kind: 'file', what: 'the text of a file', takesPath: true },
  ),
  ...sources(
    `{fetch,node-fetch}() undici.{fetch,request}() http{,s}.{get,request}()
     {axios,axios.create(),got,superagent,ky}{,.get,.post,.put,.request}() XMLHttpRequest().response{,Text}`,
    { kind: 'web', what: 'a web reply' },
  ),
  ...sources(
    `mailparser.{simpleParser,MailParser}() postal-mime*.parse() imapflow.*.{fetch,fetchOne,fetchAll,download}()
     {imap,node-imap}().{,seq.}fetch() imap-simple.*.search() googleapis.*.messages.{get,list}()`,
    MAIL,
  ),
  ...sources(
    'discord.js.{Message,*Interaction}() {botbuilder.TurnContext,telegraf.Context,grammy.Context}()',
    CHAT,
  ),
  ...sources(
    `{pg,mysql,mssql,oracledb,sequelize,typeorm}*.{query,execute}() {sqlite3,sqlite,better-sqlite3}*.{get,all,each,iterate}()
     knex*.{select,first,where,raw}() @prisma/client.*.{findFirst*,findUnique*,findMany,$queryRaw*}()
     {mongodb,mongoose,sequelize}*.{find,findOne,findAll,findById,findByPk,aggregate}()`,
    ROW,
  ),
  ...sources('.{query,execute,all,get,each,prepare}()', {
    ...ROW,
    when: /^\s*select\s[^]*\bfrom\b/i,
  }),
  ...sources('ldapts.*.search() ldapjs.*.search() activedirectory{,2}().find*()', {
    kind: 'directory',
    what: 'an attribute from the directory',
  }),
]

/** A function that calls back with something other than what it returns. */
export interface HandlerModel extends JavaScriptSource {
  /** The first argument is a request, whose parts are sources, or what a zod schema lets through. */
  readonly gives?: 'request' | 'schema'
}

const handlers = (names: string, columns: Omit<HandlerModel, 'name'>): HandlerModel[] =>
  rows(expand(names), columns)

const VERBS = '{get,post,put,patch,delete,del,all,use,route}'

export const HANDLERS: readonly HandlerModel[] = [
  ...handlers(
    `{http,https,http2}.create{,Secure}Server {Deno,Bun}.serve
     {express,fastify,koa,@koa/router,koa-router,hono,restify,@hapi/hapi,polka,elysia}*.${VERBS}
     @azure/functions.app.{http,get,post,put,patch,deleteRequest} @google-cloud/functions-framework.http
     firebase-functions*.onRequest`,
    { ...FROM_REQUEST, gives: 'request' },
  ),
  ...handlers(`.${VERBS}`, { ...FROM_REQUEST, gives: 'request', when: /^\// }),
  ...handlers(`${REQUEST}.{on,once} firebase-functions*.onCall`, FROM_REQUEST),
  ...handlers(
    `.{tool,registerTool,registerPrompt,addTool} @modelcontextprotocol/*.prompt ai.tool @openai/agents.tool
     @langchain/core/tools.{tool,DynamicStructuredTool} @anthropic-ai/*.tool`,
    { ...TOOL_ARGUMENT, gives: 'schema' },
  ),
  ...handlers(
    '.setRequestHandler @modelcontextprotocol/*.{resource,registerResource}',
    TOOL_ARGUMENT,
  ),
  ...handlers(
    `{discord.js,eris,tmi.js,irc,irc-framework,whatsapp-web.js,matrix-js-sdk,@slack/rtm-api,@slack/events-api}*.{on,once,addListener}
     @slack/bolt*.{message,command,event,action,shortcut,view} node-telegram-bot-api().{on,onText}
     {telegraf,grammy}*.{on,command,hears,action,start,use} botbuilder*.{onMessage,processActivity}`,
    CHAT,
  ),
  ...handlers('{smtp-server.SMTPServer,mail-listener*.on,mail-notifier*.on}', MAIL),
  ...handlers(
    `electron.ipcMain.{on,once,handle,handleOnce} {ws,socket.io,net,dgram,WebSocket,mqtt}{,.*,()*}.{on,once}
     net.createServer amqplib*.consume kafkajs*.run {bullmq.Worker,bull*.process}`,
    MESSAGE,
  ),
  ...handlers('{process,worker_threads.parentPort}.{on,once}', {
    kind: 'parameter',
    what: 'a message from the parent',
    when: /^message$/,
  }),
  ...handlers('.{on,addEventListener}', { ...MESSAGE, when: /^message$/ }),
  ...handlers('{commander,yargs,cac}*.{action,command}', ARGUMENT),
]

/** Parameters that hold a request by convention. */
export const REQUEST_PARAMETERS = /^(?:req|request|ctx)$/
/** Exported functions that a framework or a serverless platform calls with a request. */
export const REQUEST_EXPORTS = /^(?:GET|POST|PUT|PATCH|DELETE|loader|onRequest\w*)$/
/** The same, where the first parameter is called `event`. */
export const EVENT_EXPORTS = /handler$|^main$/i
/** Decorators that fill a parameter with a part of the request. */
export const REQUEST_DECORATORS =
  /^(?:Body|Query|Param|Headers?|UploadedFiles?|(?:Body|Query|Path)Params?)$/
