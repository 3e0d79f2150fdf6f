// The commands that cannot be pointed at a spooled file, a stream file or a mail. A new command is in the matrix, or here.
// These are run all the same, by `probesOf`, but nothing shows that such a run could have come to a payslip.
import { commandName } from '#engine/cl/definitions/definition.js';
import { Definitions } from '#engine/cl/definitions/definitions.js';

const words = (text) => text.trim().split(/\s+/);

/** The commands of these kinds of definition only keep set-up, but for those that the matrix aims. */
const SET_UP_KINDS = words(`
  *ADRL *ARCPCY *ARCSPEC *BACKSPEC *BKULST *BSTSPEC *BUNDLE *CTLGRP *DEVD *DEVDSP *DTAQ *EMLADR *EMLSPEC *EXITPGM *FICHE
  *FILE *FTPHOST *HDGSPC *JOBD *LIB *LSN *MEDPCY *MFS *MSGQ *OUTQ *OUTQDST *PDFSPC *RAWPORT *RMTHOST *RMWTR *RSS *RULGRP
  *SELSPEC *SOMON *SRCHSPEC *USRPRF *VOL *WCHFLR`);

/** By reason. */
const UNAIMED = {
  'keep or show set-up': words(`
    ADDADRLE ADDDTARUL ADDRECRUL ADDRPYLE APYCFG BRBSETUP CHGADRLE CHGDSKENC CHGDTARUL CHGFICHE CHGRECRUL CHGRPYLE
    CHGSMTPA CHGSYSVAL CHGUSRHDG CHGUSRPRTI CHGVWROPT CPYADRL CPYADRLE CPYOUTQ CRTFICHE CRTPF CRTSAVF CRTSOEXP DSPADRLE DSPDSKENC
    DSPOBJAUT DSPOUTQD DSPRTVBRM DSPSITEKEY DSPSMTPA DSPSYSVAL DSPUSRPRTI EDTHDGSPC EDTOBJAUT LSTRMWTR MNGRMWTR RMVADRLE
    RMVDTARUL RMVRECRUL RMVRPYLE RQSSECRET RSTSYINCLD RSTSYINNET RSTSYNIFS RSTSYSINF RTVCFGSRC SAVSYINCLD SAVSYINNET
    SAVSYNIFS SAVSYSINF SETRTVBRM WRKADRLE WRKARCSPEC WRKCCRMTH WRKCTLGBRM WRKEMLADR WRKLSN WRKOUTQD WRKPCYBRM
    WRKRPYLE WRKRUL WRKSYSVAL`),
  "are about the user's own session": words(`
    ADDLIBLE CHGCURLIB CHGLIBL CHGPRF CHGPWD CRTDIR DLTOVR DSPLIBL DSPOVR GO OVRPRTF RMVLIBLE SIGNOFF SLTCMD SOQ SPLADM`),
  'are about jobs and messages, which the matrix searches for the pages': words(`
    CHGJOB CLRDTAQ CLRMSGQ DSPJOBLOG DSPMSG ENDJOB HLDJOB RCVDTAQ RLSJOB RMVMSG SNDDTAQ SNDMSG SNDRPY WRKACTJOB WRKJOBQ
    WRKSBMJOB WRKUSRJOB`),
  'run another command later, as their user (engine/jobs/batch.test.ts)': words(`
    ADDJOBSCDE CHGJOBSCDE DSPJOBSCDE HLDJOBSCDE RLSJOBSCDE RMVJOBSCDE SBMJOB SBMJOBSCDE WRKJOBSCDE`),
  'steer monitors and bundles, which act as their owner (engine/monitors)': words(`
    DSPSOMSTS ENDSOMON RLSBDL RMVBDLE STRSOMON WRKBDLE WRKHLDRPT`),
  'steer writers and links (engine/writers)': words(`
    CLRRSLOG CNLRMWTR DSPRSLOG ENDCCRMTH ENDMSF ENDWTR HLDWTR RLSWTR STRCCRMTH STRMSF STRRMTWTR STRRMWTR TSTPRT WRKPRTSTS
    WRKCFGSTS WRKWTR`),
  'look after the site, its volumes and whole sets (engine/backup, engine/archive)': words(`
    CHKBKU CHKVOL DSPHEALTH DSPMEDBRM DSPSPORQ DSPSTBY ENDSTBY INZVOL RBLDCAT RBLSCHIDX RCLSPLSTG RCTSPORQ RMVMEDBRM
    RSTSITE STRMNTBRM STRRCYBRM STRSTBY STRTKOVR SYNCSTBY VFYSAVSET WRKBKU WRKCLDBAK WRKMEDBRM WRKOBJBRM WRKSAVSET WRKSOQH
    WRKSOQRUN WRKSYSSTS`),
  'take a stream file of another sort, and are probed with a payslip': words('CVTDSTADRL IMPADRL XPDS XVSAM'),
  'cannot succeed for anyone on this site, and are probed': words(
    'CHKSELSPEC DLTOUTQ EDTRULGRP RLSARCE RLSOLE RLSOUTQ',
  ),
};

export function unaimedIn(site) {
  const kinds = SET_UP_KINDS.map((type) => site.use(Definitions).kindOf(type));
  const actions = ['create', 'change', 'copy', 'delete', 'display', 'list'];
  const ofKinds = kinds.flatMap((kind) => actions.map((action) => commandName(kind, action)));
  return { ofKinds, named: Object.values(UNAIMED).flat() };
}
