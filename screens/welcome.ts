import { param } from '../engine/cl/param.js';
import { quote } from '../engine/cl/syntax.js';
import * as type from '../engine/cl/types.js';
import { listeners, WaysIn } from '../engine/intake/listeners.js';
import { SECURITY_OFFICER } from '../engine/security/authority.js';
import { passwordsDiffer } from '../engine/security/chgpwd.js';
import { publicKey } from '../engine/security/public-keys.js';
import { SignOn } from '../engine/security/sign-on.js';
import { HEADING } from './display/canvas.js';
import type { Menu } from './panels/menu-panel.js';
import type { Workstation } from './workstation.js';

const WELCOME = 'Welcome. Three sample reports are on QPRINT: type 1 and press Enter.';

const params = {
  PASSWORD: param(type.secret(), {
    prompt: 'Password for SSH',
    help: `The password of ${SECURITY_OFFICER}, the administrator. Letter case matters.`,
  }),
  VFYPWD: param(type.secret(), { prompt: 'Password again', help: 'The same password, to catch a slip of the finger.' }),
  SSHKEY: param(type.orSpecial(publicKey, '*MINE', '*NONE'), {
    prompt: 'Or a public key',
    help: '*MINE takes the public keys in your ~/.ssh folder. You can also paste the line from a .pub file.',
    default: '*NONE',
  }),
};

async function offerSignOn(ui: Workstation, ownKeys: readonly string[]): Promise<void> {
  const keyType = type.orSpecial(publicKey, ...(ownKeys.length > 0 ? ['*MINE'] : []), '*NONE');
  await ui.ask({
    title: 'Set Up SSH Sign-on',
    help: 'Lets you sign on from other terminals, over SSH. CHGUSRPRF QSECOFR does the same later.',
    introduction: [
      `This terminal is the administrator, ${SECURITY_OFFICER}, and needs no password.`,
      'To sign on over SSH as well, set a password or give a public key.',
      ...(ownKeys.length > 0 ? ['*MINE takes the public keys in your ~/.ssh folder.'] : []),
      'To do without for now, just press Enter.',
    ],
    params: { ...params, SSHKEY: { ...params.SSHKEY, type: keyType } },
    async check({ PASSWORD, VFYPWD, SSHKEY }) {
      if (PASSWORD !== VFYPWD) throw passwordsDiffer();
      const keys = SSHKEY === '*NONE' ? [] : SSHKEY === '*MINE' ? ownKeys : [SSHKEY];
      const changes = [
        PASSWORD && `PASSWORD(${quote(PASSWORD)})`,
        keys.length > 0 && `SSHKEY(${keys.map(quote).join(' ')})`,
      ].filter(Boolean);
      if (changes.length > 0) await ui.run(`CHGUSRPRF ${SECURITY_OFFICER} ${changes.join(' ')}`);
    },
  });
}

/** The main menu of a site's first start. There is no default password, so unless SSH is off it offers to set one or to take a key. */
export function welcoming(menu: Menu, ui: Workstation, ownKeys: readonly string[]): Menu {
  const { site } = ui.session;
  const { port, trouble } = site.use(WaysIn).stateOf(listeners.type, 'SSH');
  const hasSsh = Boolean(port ?? trouble);
  const where = port ? `on port ${port}` : 'once its port is free';
  const lines = (): { text: string; style: typeof HEADING }[] => {
    const offer = site.use(SignOn).isPossible(SECURITY_OFFICER)
      ? `You can sign on over SSH as ${SECURITY_OFFICER}, ${where}.`
      : 'To sign on over SSH, press F6 and set a password or give your public key.';
    return [WELCOME, ...(hasSsh ? [offer] : [])].map((text) => ({ text, style: HEADING }));
  };
  return {
    ...menu,
    banner: {
      lines: (session) => [...lines(), ...(menu.banner?.lines(session) ?? [])],
      changes: (session) => menu.banner?.changes(session) ?? [],
    },
    keys: hasSsh ? [{ key: 'F6', label: 'SSH', isMain: true, run: () => offerSignOn(ui, ownKeys) }] : [],
  };
}
