import { extensionOf } from './kind.ts';

/** A plain range stands for the letters of other scripts: with `\p{L}`, each pattern takes milliseconds to compile. */
const NAME = String.raw`((?!\d)[\w$\xc0-\u1fff\u3040-\ufdff]+)`;
const MODIFIERS = String.raw`(?:(?:export|default|declare|pub(?:\([\w: ]+\))?|public|private|protected|internal|static|final|abstract|sealed|open|override|async|unsafe|extern(?: "C")?|const|inline|data|case|partial|suspend|local|typedef|readonly|mutating) )*`;

const pattern = (source: string): RegExp => new RegExp(`^${source}`);

/** `def f`, `func (r *T) F`, `fn f`, `function M.f`, and the like. */
const FUNCTION = pattern(
  String.raw`${MODIFIERS}(?:def|defp|defmacro|fn|func|fun|function\*?|sub|proc|macro_rules!) (?:\([^)]*\) |<[^>]*> )?(?:\w+[.:])*${NAME}`,
);
const TYPE = pattern(
  String.raw`${MODIFIERS}(?:enum class|class|struct|enum|union|trait|interface|type|module|defmodule|object|record|protocol|extension|message|service|contract) (?:\w+(?:\.|::))*${NAME}(?:$|[<(:[]| *(?:[{=<(:]|(?:extends|implements|struct|interface|func|do|where)\b))`,
);
const RUST_IMPL = pattern(String.raw`(?:unsafe )?impl(?:<.*?>)? (?:.* for )?(?:\w+::)*${NAME}`);
const ASSIGNED_FUNCTION = pattern(
  String.raw`${MODIFIERS}(?:let |var )?(?:[\w$]+\.)*#?${NAME}(?:: [^=]+)? (?:=|<-) (?:async )?(?:function\b|(?:<.*>)?\((?:$|\{$|.*\).*=>)|\w+ =>|<$)`,
);
const SCRIPT_METHOD = pattern(
  String.raw`${MODIFIERS}(?:[gs]et )?[*#]?${NAME}(?:<.*>)?\((?:[^'"\x60]*\)(?:: .*)? \{$|$)`,
);
/** `static int *name(...)` and `Type::name(...)`, unless a semicolon makes it a call or a declaration. */
const TYPED_FUNCTION = pattern(String.raw`(?:[\w:<>,.?[\]*&@]+ +){1,8}[*&]*(?:\w+::)*~?${NAME} ?\([^;]*$`);
/** The same, with the return type on the line above. */
const BARE_FUNCTION = pattern(String.raw`(?:\w+::)*~?${NAME} ?\([^;]*$`);
const CONSTANT = pattern(
  String.raw`(?:(?:export|pub(?:\(\w+\))?) )?(?:const|static|var|val) ${NAME}(?::| =)`,
);
const CAPITALS = /^([A-Z][A-Z\d_]{2,})(?::.*)? = /;
const STATEMENT =
  /^(?:if|else|for|foreach|while|do|switch|case|catch|return|throw|new|await|yield|using|lock|assert|try|with|super|import|typeof|function|async|synchronized)\b ?(?:\(|(?<!async |function |synchronized )\w)/;

interface Syntax {
  anywhere: RegExp[];
  /** These count only on a line that is not indented. */
  topLevel: RegExp[];
}

const KEYWORDS: Syntax = {
  anywhere: [FUNCTION, TYPE, RUST_IMPL],
  topLevel: [CONSTANT, CAPITALS, ASSIGNED_FUNCTION],
};
const SCRIPT: Syntax = { anywhere: [FUNCTION, TYPE, ASSIGNED_FUNCTION, SCRIPT_METHOD], topLevel: [CONSTANT] };
const C_LIKE: Syntax = { anywhere: [TYPE, TYPED_FUNCTION], topLevel: [BARE_FUNCTION] };

function syntaxOf(path: string): Syntax {
  const extension = extensionOf(path);
  if (/^(?:[cm]?[jt]sx?|vue|svelte|astro)$/.test(extension)) return SCRIPT;
  return /^(?:[ch](?:pp|xx)?|cc|hh|cu|mm?|cs|java|groovy|dart|(?:ba|z)?sh)$/.test(extension)
    ? C_LIKE
    : KEYWORDS;
}

/** Gives the name that a trimmed line of this file defines, if it defines one. */
export function definitionFinder(path: string): (line: string, indented: boolean) => string | undefined {
  const { anywhere, topLevel } = syntaxOf(path);
  const all = [...anywhere, ...topLevel];
  return (line, indented) => {
    for (const candidate of indented ? anywhere : all) {
      const name = candidate.exec(line)?.[1];
      if (name) return STATEMENT.test(line) ? undefined : name;
    }
    return undefined;
  };
}
