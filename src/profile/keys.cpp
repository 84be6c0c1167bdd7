#include "profile/keys.h"

#include <fmt/ranges.h>
#include <re2/re2.h>

#include <charconv>

namespace cobfree {
namespace {

using Items = Key::Items;
using Choices = std::vector<std::string_view>;

template <typename Field>
Key choice(std::string_view name, const Choices& choices, Field field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) {
    auto& target = std::invoke(field, settings);
    target =
        static_cast<std::remove_reference_t<decltype(target)>>(std::ranges::find(choices, items[0]) - choices.begin());
    return std::string();
  };
  return {name, Key::Type::Choice, {std::string(choices[0])}, help, store, choices};
}

struct Range {
  unsigned initial, least, most;
};

template <typename Field>
Key number(std::string_view name, Range range, Field field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) {
    std::invoke(field, settings) = static_cast<unsigned>(std::stoul(items[0]));
    return std::string();
  };
  return {name, Key::Type::Number, {std::to_string(range.initial)}, help, store, {}, range.least, range.most};
}

/// A number, or `auto`.
template <typename Field>
Key openNumber(std::string_view name, unsigned least, unsigned most, Field field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) {
    if (items[0] != "auto") std::invoke(field, settings) = static_cast<unsigned>(std::stoul(items[0]));
    return std::string();
  };
  return {name, Key::Type::Number, {"auto"}, help, store, {"auto"}, least, most};
}

Key pictureColumn() {
  constexpr unsigned kLeast = 12;
  const auto store = [](Settings& settings, const Items& items) {
    settings.layout.keepsPictures = items[0] == "keep";
    if (allDigits(items[0])) settings.layout.pictureColumn = static_cast<unsigned>(std::stoul(items[0]));
    return std::string();
  };
  return {"layout.picture_column",
          Key::Type::Number,
          {"auto"},
          "Where `format` puts PIC: in the column that it has or else right of the longest name, as far from its name "
          "as it is, or in this column.",
          store,
          {"auto", "keep"},
          kLeast,
          kLongestFreeLine};
}

template <typename Field>
Key flag(std::string_view name, bool initial, Field field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) {
    std::invoke(field, settings) = items[0] == "true";
    return std::string();
  };
  return {name, Key::Type::Flag, {initial ? "true" : "false"}, help, store};
}

template <typename Field>
Key list(std::string_view name, Field field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) {
    auto& target = std::invoke(field, settings);
    target = std::remove_reference_t<decltype(target)>(items);
    return std::string();
  };
  return {name, Key::Type::List, {}, help, store};
}

template <typename Part, typename Value>
auto within(Part Settings::*part, Value Part::*field) {
  return [=](Settings& settings) -> Value& { return settings.*part.*field; };
}

Key encoding(std::string_view name, std::string_view none, const Encoding* TextOptions::*field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) -> std::string {
    const bool unset = equalsIgnoringCase(items[0], none);
    const Encoding* found = unset ? nullptr : findEncoding(items[0]);
    // ICU's "utf-16" would put a mark before every character that is checked, and leave the byte order open.
    const bool marked = found != nullptr && isOneOf(found->icuName, {"UTF-16", "UTF-32"});
    if (marked) found = findEncoding(found->icuName + "LE");
    if (field == &TextOptions::targetEncoding) settings.text.targetMarked = marked;
    settings.text.*field = found;
    if (unset || found != nullptr) return {};
    return fmt::format("ICU knows no encoding '{}'; try {} or a name such as ibm-1047, ibm-273 or utf-8", items[0],
                       none);
  };
  return {name, Key::Type::Text, {std::string(none)}, help, store};
}

std::string storeForm(Settings& settings, const Items& items) {
  settings.format.form = formNamed(items[0]);
  return {};
}

std::string storeIndicators(Settings& settings, const Items& items) {
  std::string letters = upperCase(fmt::to_string(fmt::join(items, "")));
  std::erase_if(letters, [](char c) { return c == ' ' || c == ','; });
  if (letters.find_first_of("*/-$D") != kNone || std::ranges::any_of(letters, isHigh)) {
    return "takes ASCII characters that are no indicators already (*, /, -, $, D)";
  }
  settings.format.commentIndicators = letters;
  return {};
}

std::string storeVendorComments(Settings& settings, const Items& items) {
  if (isOneOf("auto", items)) return items.size() == 1 ? "" : "takes auto alone";
  settings.format.vendorComments = {isOneOf("bar", items), isOneOf("column-1", items)};
  return {};
}

std::string storePrefix(Settings& settings, const Items& items) {
  for (const Prefix prefix : {Prefix::None, Prefix::PrintControl, Prefix::Date, Prefix::NumberAndDate}) {
    if (nameOf(prefix) == items[0]) settings.format.prefix = prefix;
  }
  return {};
}

std::string storeIdColumns(Settings& settings, const Items& items) {
  AmendmentRules& rules = settings.format.amendments;
  rules.left = rules.right = std::nullopt;
  for (const std::string& item : items) {
    ColumnRange range;
    const bool parsed = RE2::FullMatch(item, R"((\d{1,3}) *- *(\d{1,3}))", &range.first, &range.last);
    std::optional<ColumnRange>& side = range.last <= kSequenceWidth ? rules.left : rules.right;
    const bool inside = range.first >= 1 && range.first <= range.last &&
                        (range.last <= kSequenceWidth || (range.first > kStandardMargin && range.last <= 80));
    if (!parsed || !inside || side)
      return fmt::format("takes one range within 1-6 and one within 73-80, not '{}'", item);
    side = range;
  }
  return {};
}

Key pattern(std::string_view name, std::shared_ptr<const RE2> AmendmentRules::*field, std::string_view help) {
  const auto store = [=](Settings& settings, const Items& items) -> std::string {
    if (items[0].empty()) return {};
    auto compiled = std::make_shared<const RE2>(items[0], RE2::Quiet);
    if (!compiled->ok()) return "is no regular expression: " + compiled->error();
    settings.format.amendments.*field = std::move(compiled);
    return {};
  };
  return {name, Key::Type::Text, {""}, help, store};
}

std::string storeDebuggingName(Settings& settings, const Items& items) {
  settings.debuggingName = items[0];
  const bool word =
      !items[0].empty() && items[0].size() <= 30 && leadingWord(items[0]) == items[0] && isLetter(items[0][0]);
  return word ? "" : "takes a COBOL word";
}

std::vector<Key> makeKeys() {
  using enum Key::Type;
  const auto text = [](auto field) { return within(&Settings::text, field); };
  const auto format = [](auto field) { return within(&Settings::format, field); };
  const auto layout = [](auto field) { return within(&Settings::layout, field); };
  const auto compiler = [](auto field) { return within(&Settings::compiler, field); };
  return {
      list("members.include", &Settings::include,
           "Globs of the members that are COBOL. If empty, suffix and content decide."),
      list("members.exclude", &Settings::exclude, "Globs of files that pass through untouched."),
      list("members.free_copybooks", &Settings::freeCopybooks,
           "Globs of copybook names outside this run that are known to be in free form."),
      list("members.copy_folders", &Settings::copyFolders,
           "Folders of copybooks that are read, but never written, as with `-I`. They hold for the whole run."),
      list("members.vendor_copybooks", &Settings::vendorCopybooks,
           "Globs of the copybooks that come with a product, so that `scan` does not call them missing."),
      {"source.format",
       Choice,
       {"auto"},
       "The reference format at line 1. `trimmed` is fixed form without columns 1-6.",
       storeForm,
       {"auto", "fixed", "variable", "terminal", "xopen", "trimmed", "free", "cobol85", "xcard", "crt", "cobolx"}},
      {"source.prefix",
       Choice,
       {"auto"},
       "What stands before each line: IBM i's six digits of date, or six of number and six of date; or the one column "
       "of a printer's control character.",
       storePrefix,
       {"auto", "none", "date", "number-and-date", "print-control"}},
      openNumber("source.right_margin", 40, 1024, format(&FormatOptions::rightMargin),
                 "The last column of program text in fixed form. `auto` tries 72 first."),
      openNumber("source.variable_margin", 72, 1024, format(&FormatOptions::variableMargin),
                 "The last column of program text in variable format. `auto` takes `compiler.variable_margin`, and "
                 "asks where it matters."),
      openNumber("source.tab_width", 1, 16, text(&TextOptions::tabWidth),
                 "Columns between tab stops. `auto` tries 8 first."),
      encoding("source.encoding", "auto", &TextOptions::encoding, "`auto`, or any name that ICU knows."),
      choice("source.records", {"auto", "lines", "fixed", "rdw", "counted"}, text(&TextOptions::records),
             "How a file is cut into lines. `rdw` also reads block descriptor words. `counted` has four bytes of "
             "length before each record, as Zowe writes them."),
      number("source.record_length", {80, 8, 32760}, text(&TextOptions::recordLength), "Bytes of a fixed record."),
      choice("source.columns", {"auto", "bytes", "characters", "width", "host"}, text(&TextOptions::columns),
             "What a column counts. `host` is the bytes that the line has in EBCDIC, shift codes included."),
      {"source.statements",
       List,
       {},
       "Globs of the words that open statements of the site's own. Each runs to the next verb, terminator or period.",
       [](Settings& settings, const Key::Items& items) {
         settings.format.statements = items.empty() ? nullptr : std::make_shared<const GlobSet>(items);
         return std::string();
       }},
      {"source.comment_indicators",
       List,
       {},
       "Further characters in column 7 that switch a line off.",
       storeIndicators},
      {"source.vendor_comments",
       List,
       {"auto"},
       "`bar` starts an inline comment; `column-1` is an asterisk in column 1. `auto` tries none first.",
       storeVendorComments,
       {"auto", "bar", "column-1"}},
      {"amendments.columns",
       List,
       {"1-6", "73-80"},
       "Where amendment IDs stand. Other text in the margins goes.",
       storeIdColumns},
      pattern("amendments.pattern", &AmendmentRules::pattern,
              "A regular expression (RE2). If set, only the tags that hold a match are kept, numbering too. The other "
              "IDs are dropped."),
      pattern("amendments.ignore", &AmendmentRules::ignore,
              "A regular expression (RE2). The tags that hold a match are dropped, and all others stay."),
      choice(
          "amendments.deck_names", {"auto", "drop", "keep"},
          [](Settings& settings) -> DeckNames& { return settings.format.amendments.deckNames; },
          "Tags that name the member or its deck, such as `PAY00010`. `auto` drops them, and another deck's name as an "
          "assumption."),
      choice("amendments.style", {"inline", "keep", "drop"}, &Settings::idStyle,
             "IDs become marked comments, stay in columns 1-6 (needs `target.starting_column` 7 or more), or go."),
      choice("target.directive", {"standard", "set", "none"}, &Settings::directive,
             "`>>SOURCE`, `$SET SOURCEFORMAT`, or nothing because the build passes a flag."),
      number("target.starting_column", {1, 1, kLastStartingColumn}, &Settings::startingColumn,
             "Above 1, the directive says `STARTING IN COLUMN n`."),
      number("target.indent", {0, 0, 32}, &Settings::indent, "Spaces before area A."),
      number("target.max_line", {kLongestFreeLine, 40, kLongestFreeLine}, &Settings::maxLine,
             "The most characters of a free-form line."),
      choice("target.continuation", {"join", "floating", "concatenate"}, &Settings::continuation,
             "How a continued literal is written."),
      choice(
          "target.debugging", {"floating", "conditional", "comment", "column-1"}, &Settings::debugging,
          "A debugging line gets `>>D`, stands in `>>IF`, becomes a comment, or gets Micro Focus's `D` in column 1."),
      {"target.debugging_name",
       Text,
       {"DEBUGGING-LINES"},
       "The compilation variable that the conditional style tests.",
       storeDebuggingName},
      choice("target.page_eject", {"comment", "directive"}, &Settings::pageEject,
             "A `/` line becomes a marked comment or `>>PAGE`."),
      encoding("target.encoding", "keep", &TextOptions::targetEncoding,
               "`keep`, or an encoding. Under `keep`, EBCDIC becomes the ASCII-based encoding that fits it best."),
      choice("target.newline", {"keep", "lf", "crlf"}, &Settings::newline,
             "The line end. Under `keep`, records get LF."),
      choice("target.form", {"free", "dual"}, &Settings::dualForm,
             "In a run to free form, `dual` keeps a member and its copybooks readable by their columns."),
      choice("target.exec_blocks", {"dual", "free", "fixed"}, &Settings::execBlocks,
             "In a run to free form, the form of members that a precompiler or a library system reads. `fixed` leaves "
             "them as they are."),
      flag("target.sequence_numbers", false, &Settings::sequenceNumbers,
           "With `--to fixed`, number the members that are rewritten."),
      choice(
          "target.numbering", {"keep", "renumber", "strip"}, &Settings::numbering,
          "With `--to fixed`, what becomes of sequence numbers, also in members that are on cards already. IDs stay."),
      choice("target.numbering_columns", {"1-6", "73-80"}, &Settings::numberingField, "Where new sequence numbers go."),
      choice("target.records", {"lines", "fixed"}, text(&TextOptions::targetRecords),
             "`fixed` writes card images of `source.record_length` bytes, with no line ends."),
      choice("target.layout", {"keep", "tidy"}, &Settings::tidy,
             "`tidy` formats each result as `cobfree format` does."),
      number("layout.indent", {4, 1, 16}, layout(&LayoutOptions::indent),
             "The blanks by which `format` indents each level of entries and of statements."),
      pictureColumn(),
      choice("layout.when", {"indented", "level"}, layout(&LayoutOptions::when),
             "Whether WHEN stands one level inside its EVALUATE or SEARCH, or level with it."),
      number(
          "layout.width", {0, 0, kLongestFreeLine}, layout(&LayoutOptions::width),
          "In free form, `format` puts what would not have fitted a card onto one line of at most so many columns; 0 "
          "keeps every line break."),
      choice("layout.keywords", {"keep", "lower", "upper"}, layout(&LayoutOptions::keywords),
             "The letter case that `format` gives to reserved words. Unless it is `keep`, their case is no edit."),
      number("compiler.max_line_bytes", {0, 0, 65535}, compiler(&CompilerTraits::maxLineBytes),
             "The compiler cuts a free-form line after so many bytes; 0 if it does not."),
      number("compiler.card_length", {0, 0, 65535}, compiler(&CompilerTraits::cardLength),
             "Its libraries hold lines of so many columns, and no tabs; 0 if they hold any text."),
      number("compiler.max_literal_bytes", {0, 0, 65535}, compiler(&CompilerTraits::maxLiteralBytes),
             "It takes no longer literal on cards; 0 if there is no limit."),
      number("compiler.variable_margin", {250, 72, 1024}, format(&FormatOptions::usualVariableMargin),
             "Where it ends variable format."),
      flag("compiler.drops_dollar_lines", false, compiler(&CompilerTraits::dropsDollarLines),
           "It drops a free-form line with `$` in column 7 or as its first character."),
      list("compiler.column_1_indicators", compiler(&CompilerTraits::column1Indicators),
           "Text that has a meaning of its own in column 1 of a free-form line."),
      flag("compiler.floating_continuation", true, compiler(&CompilerTraits::floatingContinuation),
           "It takes the floating continuation indicator."),
      flag("compiler.floating_is_concatenation", false, compiler(&CompilerTraits::floatingIsConcatenation),
           "It turns that indicator into `&` after REPLACE has run."),
      flag("compiler.comment_after_continuation", false, compiler(&CompilerTraits::commentAfterContinuation),
           "It takes a comment after that indicator."),
      flag("compiler.floating_debugging", true, compiler(&CompilerTraits::floatingDebugging), "It takes `>>D`."),
      flag("compiler.directives_in_copy", true, compiler(&CompilerTraits::directivesInCopy),
           "It takes `>>D` and `>>PAGE` inside COPY and REPLACE."),
      flag("compiler.concatenation", true, compiler(&CompilerTraits::concatenation), "It takes `&` between literals."),
      flag("compiler.drops_final_comma", false, compiler(&CompilerTraits::dropsFinalComma),
           "It drops a comma that ends its line, but not one that a comment follows in free form."),
      flag("compiler.comment_in_debugging_mode", true, compiler(&CompilerTraits::commentInDebuggingMode),
           "It sees DEBUGGING MODE although an inline comment parts the words."),
      flag("compiler.directive_before_control", true, compiler(&CompilerTraits::directiveBeforeControl),
           "It takes a directive before a CONTROL DIVISION."),
      flag("compiler.option_cards", false, compiler(&CompilerTraits::optionCards), "It takes CBL and PROCESS cards."),
      flag("compiler.listing_statements", false, compiler(&CompilerTraits::listingStatements),
           "It takes EJECT, SKIP1 and their like."),
      flag("compiler.short_names", false, compiler(&CompilerTraits::shortNames),
           "Its libraries take only names of up to 8 letters, digits, @, # and $, so an upload refuses a new member "
           "with another."),
      flag("compiler.checks_areas", false, compiler(&CompilerTraits::checksAreas),
           "It rejects a statement that starts in area A."),
      flag("compiler.format_ends_with_copybook", true, compiler(&CompilerTraits::formatEndsWithCopybook),
           "After a copybook, it goes back to the format of the program. If not, a converted copybook cannot serve a "
           "fixed-form program."),
      flag("compiler.dialect_resets_format", false, compiler(&CompilerTraits::dialectResetsFormat),
           "A `$SET DIALECT` undoes an earlier SOURCEFORMAT, which must then be said again."),
      flag("compiler.islands", true, compiler(&CompilerTraits::islands), "It takes fixed islands in free form."),
      flag("compiler.free_debugging_mode", true, compiler(&CompilerTraits::freeDebuggingMode),
           "It takes WITH DEBUGGING MODE in free form."),
      flag("compiler.continues_after_copy", true, compiler(&CompilerTraits::continuesAfterCopy),
           "It can continue a literal that opens on the line after a COPY."),
      flag("compiler.continues_double_byte", true, compiler(&CompilerTraits::continuesDoubleByte),
           "It can continue a word or literal that holds double-byte characters."),
      flag("compiler.counts_host_bytes", false, compiler(&CompilerTraits::countsHostBytes),
           "It reads fixed form in EBCDIC, whatever encoding the result has on its way there."),
      list("compiler.whole_literal_after", compiler(&CompilerTraits::wholeLiteralAfter),
           "Words after which it takes no concatenation."),
      list("compiler.arguments", compiler(&CompilerTraits::arguments),
           "Further arguments for `--compiler`, such as `-std=ibm`."),
  };
}

std::string normaliseChoice(const Key& key, std::string& item) {
  for (const std::string_view choice : key.choices) {
    if (!equalsIgnoringCase(item, choice)) continue;
    item = choice;
    return {};
  }
  return fmt::format("takes {}, not '{}'; did you mean {}?", fmt::join(key.choices, ", "), item,
                     nearestName(item, key.choices));
}

}  // namespace

std::string Key::normalise(Items& items) const {
  if (type != Type::List && items.size() != 1) return "takes one value";
  for (std::string& item : items) {
    if (!choices.empty() && (type != Type::Number || isOneOf(item, choices))) {
      if (std::string fault = normaliseChoice(*this, item); !fault.empty()) return fault;
    } else if (type == Type::Flag) {
      if (!isOneOf(item, {"true", "yes", "on", "false", "no", "off"}))
        return fmt::format("takes true or false, not '{}'", item);
      item = isOneOf(item, {"true", "yes", "on"}) ? "true" : "false";
    } else if (type == Type::Number) {
      unsigned value = 0;
      const bool parsed =
          allDigits(item) && std::from_chars(item.data(), item.data() + item.size(), value).ec == std::errc();
      if (!parsed || value < least || value > most)
        return fmt::format("takes {}{}a number from {} to {}, not '{}'", fmt::join(choices, ", "),
                           choices.empty() ? "" : " or ", least, most, item);
      item = std::to_string(value);
    }
  }
  return {};
}

std::span<const Key> profileKeys() {
  static const std::vector<Key> keys = makeKeys();
  return keys;
}

const Key* findKey(std::string_view name) {
  const auto found = std::ranges::find(profileKeys(), name, &Key::name);
  return found == profileKeys().end() ? nullptr : &*found;
}

}  // namespace cobfree
