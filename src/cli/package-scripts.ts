import { readFileSync } from "node:fs";
import { basename } from "node:path";

/** An & that is not part of &&, of a redirection or of a URL's query, or a program that detaches another. */
const DETACHES = /(?<![&<>])&(?!&|\w+=)|\b(nohup|setsid)\b/;
/** These two match a command line, whose words end with NUL. npm replaces its own with a title, such as "npm start". */
const PACKAGE_MANAGER = /^([^\0]*node\0)?([^\0]*\/)?(p?np[mx]|yarn(-[\d.]+)?)(\.[cm]?js)?[ \0]/;
const SHELL = /^([^\0]*\/)?(ba|da|z)?sh\0-c\0/;

/** Read as early as possible, since the parent may die while the mock starts. */
const FIRST_PARENT = process.ppid;

/** Whether a package script, or `npx`, runs this program itself and waits for it. */
export function isForegroundScript(script: string | undefined, program: string): boolean {
  if (script === undefined) return false;
  const words = script.split(/[\s"';|()]+/).map((word) => basename(word));
  return words.includes(basename(program)) && !DETACHES.test(script);
}

/** Empty if the process has ended, or if the system is not Linux. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "utf8");
  } catch {
    return "";
  }
}

function parentOf(pid: number): number {
  return Number(/^PPid:\s*(\d+)/m.exec(procFile(pid, "status"))?.[1] ?? 0);
}

/**
 * The ancestors that wait for this process as package managers or as the shells of their scripts, nearest first.
 * They stop below the outermost package manager, whose own parent may end without meaning to end the mock.
 */
function waitingAncestors(): number[] {
  const ancestors: number[] = [];
  let count = 0;
  for (let pid = FIRST_PARENT; pid > 0; pid = parentOf(pid)) {
    ancestors.push(pid);
    const commandLine = procFile(pid, "cmdline");
    if (PACKAGE_MANAGER.test(commandLine)) count = ancestors.length - 1;
    else if (!SHELL.test(commandLine) || DETACHES.test(commandLine)) break;
  }
  return ancestors.slice(0, count);
}

/** If a package script waits for this process, gives a check of whether it has ended, or one that ran it has. */
export function scriptEndCheck(): (() => boolean) | undefined {
  // For `yarn kid-mock`, Yarn 1 sets only the second.
  const script = process.env.npm_lifecycle_script ?? process.env.npm_lifecycle_event;
  if (!isForegroundScript(script, process.argv[1] ?? "")) return undefined;
  const ancestors = waitingAncestors();
  // A process whose parent has ended is given another.
  const isOrphan = (pid: number, at: number): boolean => parentOf(pid) !== ancestors[at + 1];
  return () => process.ppid !== FIRST_PARENT || ancestors.slice(0, -1).some(isOrphan);
}
