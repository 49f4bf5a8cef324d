// Where text comes into PowerShell. `$Name` is a variable that the script does not set itself.
import { rows, type SourceModel } from '../model.js'

export interface PowerShellSource extends SourceModel {
  /** What the first argument, or `-Path` or `-Uri`, names. It decides whose text this is. */
  readonly reads?: 'path' | 'address'
  /** The default is data of any shape. */
  readonly gives?: 'string' | 'lines'
}

/** The `name` of the origin of a reply from Microsoft Graph, which sets its own ids. */
export const GRAPH_REPLY = 'Graph reply'
export const ASKS_GRAPH = /^(?:invoke-mggraphrequest$|https:\/\/graph\.microsoft\.(?:com|us)\/)/i

const FILE = { kind: 'file', what: 'the text of a file', reads: 'path' } as const

export const SOURCES: readonly PowerShellSource[] = [
  ...rows('Read-Host Console::ReadLine Interaction::InputBox', {
    kind: 'prompt',
    what: 'what the user types',
    gives: 'string',
  }),
  ...rows('Get-Credential', { kind: 'prompt', what: 'what the user types' }),
  ...rows('Get-Clipboard Clipboard::GetText', { kind: 'prompt', what: 'the clipboard' }),
  ...rows('Environment::GetCommandLineArgs', { kind: 'parameter', what: 'the command line' }),
  ...rows('Environment::GetEnvironmentVariables', { kind: 'environment', what: 'the environment' }),
  ...rows('Get-ItemProperty Get-ItemPropertyValue Registry::GetValue .OpenSubKey', {
    kind: 'registry',
    what: 'a registry value',
  }),
  ...rows(
    `Import-Csv Import-Clixml Import-PowerShellDataFile Select-Xml Import-Excel File::ReadAllBytes
     File::Open File::OpenText File::OpenRead XDocument::Load`,
    FILE,
  ),
  ...rows('File::ReadAllText', { ...FILE, gives: 'string' }),
  ...rows('Get-Content File::ReadAllLines File::ReadLines', { ...FILE, gives: 'lines' }),
  ...rows(
    `Directory::GetFiles Directory::GetDirectories Directory::GetFileSystemEntries
     Directory::Enumerate* .GetFiles .GetDirectories .EnumerateFiles`,
    { kind: 'file-name', what: "a file's name" },
  ),
  ...rows(
    `Invoke-RestMethod Invoke-WebRequest curl.exe wget.exe WebRequest::Create .DownloadString
     .DownloadData .UploadString .OpenRead .GetStringAsync .GetAsync`,
    { kind: 'web', what: 'a web reply', reads: 'address' },
  ),
  ...rows('Invoke-MgGraphRequest Invoke-AzRestMethod', { kind: 'web', what: 'a web reply' }),
  ...rows(
    `.GetContext .GetContextAsync .EndGetContext .AcceptTcpClient $WebEvent $SignalEvent $TcpEvent
     $WsEvent $Request $WebhookData Get-PodeHeader Get-PodeCookie Get-PodeCookieValue`,
    { kind: 'request', what: 'a web request' },
  ),
  ...rows(
    `$SmtpEvent Get-Mg*Message* Get-Mg*MailFolder* Get-MgUserEvent Get-MessageTrace*
     Get-MessageTrackingLog Get-QuarantineMessage Get-InboxRule Search-Mailbox .FindItems
     .GetDefaultFolder Get-Slack* Get-Telegram*Update* Receive-SQSMessage`,
    { kind: 'message', what: 'a message' },
  ),
  ...rows(
    `Get-JiraIssue* Get-ServiceNow* Get-GitHubIssue* Get-GitHubPullRequest* Get-VSTeamWorkItem`,
    { kind: 'ticket', what: 'a ticket' },
  ),
  ...rows(
    `Get-ADUser Get-ADComputer Get-ADGroup Get-ADGroupMember Get-ADObject Get-ADServiceAccount
     Get-ADPrincipalGroupMembership Get-ADOrganizationalUnit Search-ADAccount Get-QAD* Get-MgUser
     Get-MgBetaUser Get-MgGroup Get-MgGroupMember Get-MgDevice Get-MgApplication Get-MgContact
     Get-MgServicePrincipal Get-AzureAD* Get-AzADUser Get-AzADGroup* Get-Entra* Get-MsolUser
     Get-MsolGroup Get-Mailbox Get-EXOMailbox Get-RemoteMailbox Get-Recipient Get-EXORecipient
     Get-MailUser Get-MailContact Get-DistributionGroup* Get-UnifiedGroup .FindOne`,
    { kind: 'directory', what: 'a directory attribute' },
  ),
  ...rows(
    `Invoke-Sqlcmd Invoke-Sqlcmd2 Invoke-SqliteQuery Invoke-SqlQuery Invoke-MySqlQuery
     Read-SqlTableData Get-AzTableRow Get-PnPListItem .ExecuteReader .ExecuteScalar .Fill`,
    { kind: 'database', what: 'a database row' },
  ),
  ...rows('Get-WinEvent Get-EventLog Search-UnifiedAuditLog', {
    kind: 'event-log',
    what: 'an event log entry',
  }),
  ...rows('Import-LocalizedData Get-LocalizedData $LocalizedData', {
    trust: 'local',
    kind: 'setting',
    what: "one of the project's messages",
  }),
]

/** A service fills in all the parameters of a script that has a parameter of one of these names. */
export const TRIGGERS: readonly SourceModel[] = [
  { name: 'TriggerMetadata', kind: 'request', what: 'the request that starts the function' },
]

/** Parameters that a service fills in, by their name or type, or by their function's attribute. */
export const SERVED: readonly SourceModel[] = [
  ...rows('$Request [HttpRequestContext] [HttpListenerRequest] [HttpListenerContext]', {
    kind: 'request',
    what: 'a web request',
  }),
  ...rows('$WebhookData [WebhookData]', { kind: 'request', what: "a webhook's data" }),
  ...rows('[BotCommand]', { kind: 'message', what: 'a chat message' }),
]
