// Environment variables are outside text, but for those that the system or a CI service sets to a path, a name or a number.
import { words } from '../words.js'
import { DIGITS } from './alphabet.js'
import { SYSTEM_FOLDER } from './file-paths.js'
import { folder } from './folder.js'
import type { HostName } from './sink.js'
import type { Site } from './site.js'
import { fromOrigin, HARMLESS, type Texts } from './text.js'

const SET_BY_SYSTEM = new Set([
  ...words(`allusersprofile appdata commonprogramfiles commonprogramfiles(x86) commonprogramw6432 computername comspec driverdata
    home logname homedrive homepath hostname localappdata logonserver number_of_processors os processor_architecture processor_architew6432
    programdata programfiles programfiles(x86) programw6432 psmodulepath shell systemdirectory systemdrive systemroot
    temp tmp tmpdir user userdnsdomain userdomain username userprofile windir path pathext chocolateyinstall`),
  ...words(`ci github_action_path github_env github_event_name github_event_path github_output github_path github_repository
    github_repository_owner github_run_attempt github_run_id github_run_number github_server_url github_api_url github_sha
    github_step_summary github_workspace runner_arch runner_os runner_temp runner_tool_cache`),
  ...words(`agent_builddirectory agent_homedirectory agent_os agent_tempdirectory agent_toolsdirectory agent_workfolder
    build_artifactstagingdirectory build_binariesdirectory build_buildid build_reason build_repository_localpath
    build_sourcesdirectory build_sourceversion build_stagingdirectory pipeline_workspace system_artifactsdirectory
    system_defaultworkingdirectory system_pullrequest_pullrequestid system_pullrequest_pullrequestnumber tf_build`),
  ...words(`ci_commit_ref_slug ci_commit_sha ci_commit_short_sha ci_job_id ci_merge_request_id ci_merge_request_iid ci_pipeline_id
    ci_pipeline_iid ci_project_dir ci_project_id appveyor_build_folder appveyor_build_id appveyor_build_number appveyor_job_id
    appveyor_pull_request_number appveyor_repo_commit`),
])

/** They lie in the user's own folder, whose name is the user's. */
const USER_FOLDERS = words('appdata home homepath localappdata temp tmp userprofile')

const SYSTEM_FOLDERS = /^(?:(?:common)?program(?:files|w6432)|systemroot$|windir$)/i
const IN_SYSTEM_FOLDER = fromOrigin(
  { trust: 'trusted', kind: 'other', what: 'a folder of the system', name: SYSTEM_FOLDER },
  DIGITS,
)
const IN_PUBLIC_FOLDER = fromOrigin(
  { trust: 'trusted', kind: 'other', what: 'the folder of all users', name: 'public' },
  DIGITS,
)

/** With a `host`, the folders of a person's machine are told from those of a runner. */
export function environmentVariable(name: string, site: Site, host?: HostName): Texts {
  if (host && USER_FOLDERS.has(name.toLowerCase()))
    return folder(name, `the folder in ${name}`, site, host)
  if (name.toLowerCase() === 'public') return IN_PUBLIC_FOLDER
  if (SET_BY_SYSTEM.has(name.toLowerCase()))
    return SYSTEM_FOLDERS.test(name) ? IN_SYSTEM_FOLDER : HARMLESS
  const what = `the environment variable ${name}`
  return fromOrigin({ trust: 'outside', kind: 'environment', what, site, name })
}
