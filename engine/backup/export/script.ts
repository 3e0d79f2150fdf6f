// The text of an export. It has one parameter to a line, and no date, so that a diff shows only what has changed.
import type { Definition } from '../../cl/definitions/definition.js';
import type { Param } from '../../cl/param.js';
import { formatNodes, parseNodes, quote } from '../../cl/syntax.js';
import { SystemValues } from '../../cl/system-values.js';
import { holdsSecret } from '../../cl/types/value-type.js';
import { formatQualified } from '../../core/names.js';
import type { Site } from '../../core/site.js';
import { Grants } from '../../security/objects/grants.js';
import { formatRights } from '../../security/objects/rights.js';
import { definitionSource, definitionsInOrder, type Placed } from './definition-sources.js';
import { otherSources } from './other-sources.js';
import { exportedAttributes, isDefault, isSecret, type Setting, type Source, sourceOf } from './settings.js';

const INDENT = '    ';
const LONGEST_LIST_ON_A_LINE = 72;
const HEADER = '/* The configuration of a Greenbar site, without its secrets. Load it with greenbar run. */';

interface Statement {
  heading: string;
  lines: string[];
}

function parameterLines(keyword: string, { type }: Param<unknown>, source: string): string[] {
  if (type.shape.kind !== 'list' || source.length <= LONGEST_LIST_ON_A_LINE) return [`${keyword}(${source})`];
  return [`${keyword}(`, ...parseNodes(source).map((node) => INDENT + formatNodes([node])), ')'];
}

function statementOf(source: Source, { key, values, owner, occurrence = 1, isHeld }: Setting): Statement[] {
  const secrets: string[] = [];
  const parameters: string[] = [];
  for (const [keyword, declared] of exportedAttributes(source)) {
    const value = values[keyword];
    const text = sourceOf(declared, value);
    if (isSecret(declared, value)) secrets.push(keyword);
    else if (text !== undefined && !isDefault(declared, value))
      parameters.push(...parameterLines(keyword, declared, text));
  }
  const naming = Object.entries(key).map(([keyword, value]) => ` ${keyword}(${value})`);
  const options = [
    owner && ` OWNER(${owner})`,
    secrets.length > 0 && ` SECRETS(${secrets.join(' ')})`,
    occurrence > 1 && ` OCCURRENCE(${occurrence})`,
    isHeld && ' HOLD(*YES)',
  ];
  const head = `APYCFG CMD(${source.create ?? source.change}${naming.join('')}`;
  const tail = `)${options.filter(Boolean).join('')}`;
  if (parameters.length === 0) return [{ heading: source.heading, lines: [head + tail] }];
  const continued = [head, ...parameters.map((line) => INDENT + line)].map((line) => `${line} +`);
  return [{ heading: source.heading, lines: [...continued, tail] }];
}

function grantStatements(site: Site, placed: readonly Placed[]): Statement[] {
  const grants = site.use(Grants);
  const secured: readonly Definition[] = grants.kinds();
  return placed
    .filter(({ kind }) => secured.includes(kind))
    .flatMap(({ kind, object }) =>
      grants.accessOf(kind.type, object).grants.map(({ user, rights }) => {
        const what = `OBJ(${formatQualified(object)}) OBJTYPE(${kind.type})`;
        return {
          heading: 'Authorities',
          lines: [`GRTOBJAUT ${what} USER(${user}) AUT(${formatRights(rights)}) REPLACE(*YES)`],
        };
      }),
    );
}

function systemValueStatements(site: Site): Statement[] {
  const values = site.use(SystemValues);
  return values
    .all()
    .filter((declared) => values.isSet(declared) && !holdsSecret(declared.type.shape))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((declared) => {
      const { shape } = declared.type;
      const text = sourceOf(declared, values.get(declared)) ?? '';
      // CHGSYSVAL takes the apostrophes off a value that is not itself text.
      const needsMore = text.startsWith("'") && !(shape.kind === 'scalar' && shape.isText);
      return {
        heading: 'System values',
        lines: [`CHGSYSVAL SYSVAL(${declared.name}) VALUE(${needsMore ? quote(text) : text})`],
      };
    });
}

export function configurationLines(site: Site): string[] {
  const placed = definitionsInOrder(site);
  const statements = [
    ...placed.flatMap(({ kind, setting }) => statementOf(definitionSource(kind), setting)),
    ...grantStatements(site, placed),
    ...systemValueStatements(site),
    ...otherSources(site).flatMap((source) => source.all(site).flatMap((setting) => statementOf(source, setting))),
  ];
  return [
    HEADER,
    ...statements.flatMap(({ heading, lines }, index) =>
      heading === statements[index - 1]?.heading ? lines : ['', `/* ${heading} */`, ...lines],
    ),
  ];
}
