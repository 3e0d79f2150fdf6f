import { accessSync, constants, readdirSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../../engine/core/explain.js';
import { type Finding, fault, ok, warning } from './finding.js';

const OLDEST_NODE = [20, 12] as const;
/** The magic numbers that statfs gives. */
const NETWORK_FILE_SYSTEMS: Record<number, string> = { 26985: 'NFS', 4283649346: 'CIFS', 4266872130: 'SMB' };
const TMPFS = 0x01021994;
const OPEN_TO_OTHERS = 0o077;

export async function checkRuntime(): Promise<Finding> {
  const { node } = process.versions;
  const [major = 0, minor = 0] = node.split('.').map(Number);
  if (major < OLDEST_NODE[0] || (major === OLDEST_NODE[0] && minor < OLDEST_NODE[1])) {
    return fault(`Node ${node} is too old.`, `Install Node ${OLDEST_NODE.join('.')} or later.`);
  }
  try {
    new (await import('better-sqlite3')).default(':memory:').close();
    return ok(`Node ${node} runs, and SQLite loads.`);
  } catch (error) {
    const reason = reasonOf(error).split('\n')[0];
    return fault(`SQLite does not load: ${reason}`, 'It was built for another Node. Install Greenbar again.');
  }
}

function checkPrivacy(directory: string): Finding {
  const paths = [directory, ...readdirSync(directory).map((name) => join(directory, name))];
  const facts = paths.flatMap((path) => {
    const found = statSync(path, { throwIfNoEntry: false });
    return found ? [{ path, ...found }] : [];
  });
  const { uid, mode } = statSync(directory);
  const foreign = facts.find((each) => each.uid !== uid && !each.path.endsWith('lost+found'));
  if (foreign) {
    return fault(`${foreign.path} belongs to another user than the directory.`, `Run chown -R ${uid} ${directory}.`);
  }
  const open = mode & OPEN_TO_OTHERS ? facts.slice(1).find((each) => each.mode & OPEN_TO_OTHERS) : undefined;
  if (open) return fault(`Other users can reach ${open.path}.`, `Run chmod 700 ${directory}.`);
  return ok('What is in the data directory is private to its owner.');
}

function checkFileSystem(directory: string): Finding {
  const type = statfsSync(directory).type >>> 0;
  const network = NETWORK_FILE_SYSTEMS[type];
  const remedy = 'Move it to a local disk. A network share can be a volume for save sets.';
  if (network) return fault(`The data directory is on ${network}, where SQLite is not safe.`, remedy);
  if (type === TMPFS) return warning('The data directory is in memory, and a restart loses it.', 'Move it to a disk.');
  return ok('The data directory is on a local disk.');
}

export function checkDirectory(directory: string): { canOpen: boolean; findings: Finding[] } {
  try {
    accessSync(join(directory, 'greenbar.db'), constants.R_OK | constants.W_OK);
  } catch (error) {
    const remedy = 'Name the right one with --data, and run this as its owner. Running greenbar creates a new one.';
    return { canOpen: false, findings: [fault(`No site can be opened in ${directory}: ${reasonOf(error)}.`, remedy)] };
  }
  const findings = [checkPrivacy(directory), checkFileSystem(directory)];
  if (statSync(directory).uid === process.getuid?.()) return { canOpen: true, findings };
  // Opening it would leave files there that its owner could not write.
  findings.push(fault('The data directory belongs to another user.', 'Run greenbar as that user, with sudo -u.'));
  return { canOpen: false, findings };
}
