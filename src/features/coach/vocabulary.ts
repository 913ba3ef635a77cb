// The English that the coach knows. Entries are separated by spaces, may be patterns, and write a space as `_`.

const pattern = (list: string): string => list.trim().replace(/\s+/g, '|').replaceAll('_', ' ');
const words = (list: string): RegExp => new RegExp(`\\b(?:${pattern(list)})\\b`, 'i');
const wordSet = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

/** Verbs whose result is plain once their object is named. */
export const EXACT_CHANGE = words(`
  add append insert install uninstall remove delete drop rename replace swap switch change set bump pin upgrade downgrade
  update raise lower increase decrease double halve enable disable turn hide move cent(?:er|re) align sort format convert
  make use lowercase uppercase paginate export extract inline wrap comment_out`);

/** Those of them that are plain even with a whole area as their object: "remove the comments". */
export const DECISIVE_CHANGE = words('remove delete drop enable disable turn_(?:on|off) hide format');

/** Verbs that leave the details to the model. */
export const BROAD_CHANGE = words(`
  implement build create write develop design set_?up integrate support document finish complete handle address apply
  migrate rewrite redo reduce work_on get_rid_of`);

/** Begins like a remark on how things stand, which in an opening prompt is a report of a fault. */
export const REMARK =
  /^(?!wh|how|.*\?$)(?:(?:the|our|my|this|it|its|there|some(?:thing|times)?|everything|nothing|too)\b|(?:\w+ ){0,2}\w+(?:'s| is| are| was| has| looks?| feels?| seems?| takes?| keeps?)\b)/i;

/** Begins with a verb that changes no code. */
export const LOOKS_OR_RUNS = new RegExp(
  `^(?:(?:please|just|(?:can|could|would) you),? )*(?:${pattern(`
  run start restart launch open test deploy show list print read find search count check review explain describe summari[sz]e
  analy[sz]e explore compare say reply respond answer tell give_me ask call wait sleep echo build_(?:it|the_(?:project|app))`)})\\b`,
  'i',
);

export const WISH = words(`
  (?:i|we)(?:'d|_would|_really|_just|_also)?_(?:want|need|like|should) needs let'?s (?:can|could)_(?:we|i)_(?:get|have) ^help`);

/** Asks for something better without saying what that is. */
export const OPEN_ENDED = words(`
  improv\\w+ optimi[sz]\\w+ enhanc\\w+ polish\\w* clean(?:ing|ed)?_?(?:\\w+_)?up tidy\\w* refactor\\w* moderni[sz]\\w+ simplif\\w+
  harden secure restructure reorgani[sz]e rework redesign revamp overhaul streamline speed_(?:\\w+_)?up spruce
  better faster quicker nicer? cleaner (?<!(?:add|run|use|install|with)_)prettier pretty(?=$|[.!?]) simpler safer smoother properly somehow great
  robust readable maintainable scal(?:e|able) modern professional efficient performant reliable intuitive
  user.friendly production.ready best_practices? tech(?:nical)?_debt look(?:s|ing)?_good
  do_something deal_with take_care_of sort_(?:\\w+_)?out look_into (?:take|have)_a_look figure_(?:it_)?out
  (?:make|get)_(?:\\w+_){1,2}(?:to_)?work(?:ing)? make_(?:\\w+_){1,3}(?:more|less)_\\w+ (?:make|get)_(?:it|this|things)_\\w+`);

export const REPAIR = words('fix(?:es|ing)? debug(?:ging)? repair solve resolve troubleshoot');

/** Says that something is wrong. Whether it says what is for the rest of the prompt to show. */
export const COMPLAINT = words(`
  broken? breaks? breaking busted bugs? buggy glitch\\w* crash\\w* hangs? hanging freez\\w+ frozen stuck d(?:ies|ying) leak\\w*
  fail\\w* errors? issues? problems? wrong incorrect(?:ly)? missing slow(?:ly|er|ness)? lag(?:s|gy|ging)? sluggish flaky unstable
  weird(?:ly)? strange(?:ly)? odd funny funky wonky janky clunky ugly mess(?:y|ed)? bad(?:ly)? terrible awful horrible
  disaster sucks? smells? confusing hate complain\\w* unhappy takes_(?:forever|ages|too_long)
  (?:is|are|'s|s|looks?|seems?|feels?)_(?:off|down) acting_up misbehav\\w+ nothing_(?:happens|works|loads|shows)
  (?:is|are|does|do|did|wo|ca)n'?t_(?!know|want|touch|change|use|add|forget)\\w+ doesn'?t cannot
  not_(?:\\w+ing|work|right|load) stopped_\\w+ no_longer`);

export const CONDITION = words(`
  when whenever after because since currently instead_of so_that but if throws? returns? shows?`);

/** Something that can be run, or seen at a glance, to tell that the work is done. Tests that are yet to be written are not. */
export const CHECK = words(`
  (?:failing|failed|red)_(?:\\w+_)?(?:tests?|specs?|build|checks?) lint(?:er|ing)? eslint compiles? type_?checks? ci
  (?:type|typescript|compiler?|build|syntax|import)_(?:errors?|warnings?) conflicts? typos? pass(?:es|ing) (?:tests?|to|still)_pass
  (?:fix|run)_the_build spelling indentation whitespace formatting semicolons? unused_\\w+ green benchmarks? run_(?:\\w+_)?tests?`);

export const OUTCOME = words(`
  (?<!\\b(?:i|we|you)_)should must until so_that so_it so_we expect(?:ed|s)? make_sure ensure verify done_when instead
  at_(?:most|least) (?:under|below|within)_\\d+\\w*`);

export const BOUNDARY = words(`
  only (?:don'?t|do_not)_(?:touch|change|use|add|modify|edit|break) without keep_(?!\\w+ing)\\w+ leave except no_other`);

export const SWEEPING = words(`
  everything everywhere throughout anything whatever (?:whole|entire)_\\w+
  all_(?:of_)?(?:the_|my_|our_)?(?:code|bugs|files|issues|problems) code_?base`);

/** Words of everyday English that name nothing in particular. */
export const FILLER = wordSet(`
  a an the this that these those it its my our your his her their me us i we you u he she they them there here one ones
  is are am was were be been being has have had having do does did doing done can could would will should shall may might must
  to of in on at for with and or but so as by from into about around over out up down off through than then if when while because
  since after before what why how where which who whether some all any more most less much many lot lots few other such no not
  nothing something somewhere sometimes someone somebody everyone everybody always never often again still already anymore ever
  yes please pls plz hey hi hello thanks claude ok okay now just really very too quite pretty super totally completely kind kinda sort
  bit little way ways even also maybe perhaps probably possibly possible honestly basically actually generally general overall
  randomly random constantly occasionally lately recently today yesterday tomorrow soon asap urgent urgently quickly hours days
  week last next time forward need needs needed want wants wanted like help get gets got getting go goes going gone keep keeps
  kept try tried trying think know guess sure idea mind say says said see seem seems seemed look looks looked looking feel feels
  happen happens happening take takes give find check come put let lets run show read explain review start acting work works worked working load loads loading
  good best right fine well easy easier hard new old proper basic remaining rest various consistent
  thing things stuff part parts piece junk reason chance people users user customers customer client clients boss manager team`);

/** Whole areas of a program or of the craft. To name one narrows the work little. */
export const AREAS = wordSet(`
  code codebase app application program software system project repo repository product site website web page pages screen
  frontend front-end backend back-end server api database db data ui ux interface design layout style styles styling css
  architecture structure logic flow feature features functionality implementation file files output results
  performance speed memory quality security complexity accessibility scalability validation handling messages warnings concerns
  test tests testing unit coverage docs documentation comments logging logs monitoring analytics caching cache types
  auth authentication login search dashboard settings notifications payments mobile responsive admin permissions integration support edge cases`);

/** Common words of other languages in Latin script that are not also English words. */
export const FOREIGN = wordSet(`
  el la los las del que por para una es est les des une dans avec pour pas sur le de du et ce cette mon der das den und nicht ist
  bitte ein eine mit im mach mal het een niet dit deze og och att det ikke che il di non nel questo não nao um uma isso esse este
  esto mi meu nie jest się bir bu ve yang dan ini itu tolong tidak nya dong karo kar hai nahi raha yeh isko mein ang yung naman`);
