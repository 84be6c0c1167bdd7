#include "cobol/syntax/outline.h"

#include "cobol/syntax/structure.h"

namespace cobfree {
namespace {

class OutlineBuilder {
 public:
  explicit OutlineBuilder(const SourceLines& source) : source_(source), tokens_(source) {}

  Outline build() && {
    for (std::size_t index = 0, end = source_.lines.size(); index < end; ++index) {
      if (source_.lines[index].kind == LineKind::LibraryInclude && !outline_.precompiled)
        outline_.precompiled = {{}, index, 0};
      if (!source_.lines[index].notable || source_.lines[index].kind != LineKind::Code) continue;
      std::vector<Token> room = std::exchange(tokens_, Tokens(source_, {index})).all;
      room.clear();
      tokens_.all = std::move(room);
      tokens_.extend(source_);
      for (at_ = 0; at_ < tokens_.all.size();) inspect(last_ = tokens_.all[at_++]);
      index = tokens_.nextLine() - 1;
    }
    return std::move(outline_);
  }

 private:
  /// The next word, which is not taken yet.
  std::optional<Token> peek() {
    for (; tokens_.reach(source_, at_); ++at_) {
      const Token& token = tokens_.all[at_];
      if (!token.isSeparator() && (token.symbol() < Symbol::Directive || token.symbol() > Symbol::CommentWord))
        return token;
    }
    return std::nullopt;
  }

  /// Takes the next word, which is then `last_`. False at the end.
  bool take() {
    const bool found = peek().has_value();
    if (found) last_ = tokens_.all[at_++];
    return found;
  }

  [[nodiscard]] std::string_view textOf(const Token& token) const {
    return token.textIn(tokens_.textOfLine(source_, token.line()));
  }
  std::string_view nextText() { return textOf(peek().value_or(Token(Symbol::Junk, last_.begin(), 0))); }
  bool accept(std::string_view word) { return equalsIgnoringCase(nextText(), word) && take(); }

  void inspect(Token word) {
    if (word.is("COPY"_word)) {
      addManipulation(word, Statement::Kind::Copy);
    } else if (word.is("REPLACE"_word)) {
      addManipulation(word, Statement::Kind::Replace);
    } else if (word.is("EXEC"_word)) {
      addExec(word);
    } else if (word.is("DEBUGGING"_word) && accept("MODE")) {
      outline_.debuggingModeLines.push_back(word.line());
    } else if (vocabulary().unitHeaders[indexOf(word.symbol())]) {
      addUnit(word);
    }
  }

  std::string takeName() {
    if (nextText() == "." || !take()) return {};
    return last_.isLiteral() ? Literal(textOf(last_)).value() : std::string(textOf(last_));
  }

  /// Whether what comes next may follow the name in a COPY statement.
  bool endsNameOfBook() {
    return isOneOf(nextText(),
                   {"", ".", "REPLACING", "SUPPRESS", "PREFIXING", "SUFFIXING", "JOINING", "DISJOINING", "NOLIST"});
  }

  /// A picture of ACUCOBOL, a record of the OpenVMS dictionary, or a file description of IBM i.
  bool namesNoBook(const Statement& copy) {
    if (!copy.library.empty()) return startsIgnoringCase(copy.name, "DDS-") || startsIgnoringCase(copy.name, "DDSR-");
    return equalsIgnoringCase(nextText(), "FROM") || (equalsIgnoringCase(copy.name, "RESOURCE") && !endsNameOfBook());
  }

  void addManipulation(const Token& first, Statement::Kind kind) {
    Statement statement{.kind = kind, .firstLine = first.line(), .offset = first.offset()};
    if (kind == Statement::Kind::Copy) {
      statement.name = takeName();
      if (accept("OF") || accept("IN")) statement.library = takeName();
      const bool idms = equalsIgnoringCase(statement.name, "IDMS") && statement.library.empty() && !endsNameOfBook();
      if (idms) notePrecompiled(first, "COPY IDMS");
      if (idms || namesNoBook(statement)) {
        statement.name = statement.library = {};
      } else {
        statement.wellFormed = !statement.name.empty() && endsNameOfBook();
      }
    }
    bool inPseudoText = false;
    std::string operand;
    for (Token before = last_; take(); before = last_) {
      inPseudoText = inPseudoText != last_.is(Symbol::Delimiter);
      if (!inPseudoText && equalsIgnoringCase(textOf(last_), "BY")) {
        std::string_view words = operand;
        statement.replaced.push_back(upperCase(takeField(words)));
      } else if (last_.is(Symbol::Delimiter) ? inPseudoText : !inPseudoText && !before.touches(last_)) {
        operand.clear();
      }
      if (!last_.is(Symbol::Delimiter)) operand.append(before.touches(last_) ? "" : " ").append(textOf(last_));
      if (last_.isLiteral()) statement.literals.push_back(upperCase(Literal(textOf(last_)).value()));
      // With debugging off, a period on a debugging line ends nothing.
      const bool conditional = source_.lines[last_.line()].debugging && !source_.lines[first.line()].debugging;
      if (last_.is(Symbol::Period) && !inPseudoText && !conditional) break;
    }
    statement.wellFormed = statement.wellFormed && !inPseudoText;
    add(std::move(statement));
  }

  void add(Statement statement) {
    statement.end = last_.end();
    statement.lastLine = source_.lastLineOf(last_.line());
    outline_.statements.push_back(std::move(statement));
  }

  void notePrecompiled(const Token& first, std::string words) {
    if (!outline_.precompiled || outline_.precompiled->words.empty())
      outline_.precompiled = {std::move(words), first.line(), first.offset()};
  }

  bool reachesEndExec() {
    for (std::size_t at = at_; tokens_.reach(source_, at); ++at) {
      const Token& token = tokens_.all[at];
      if (token.is("END-EXEC"_word) || token.is(Symbol::Period) || token.is("EXEC"_word))
        return token.is("END-EXEC"_word);
    }
    return false;
  }

  void addExec(const Token& first) {
    const std::optional<Token> language = peek();
    if (!language || language->zone() != Zone::Embedded || !(isEmbeddedLanguage(textOf(*language)) || reachesEndExec()))
      return;
    Statement statement{.kind = Statement::Kind::Exec, .firstLine = first.line(), .offset = first.offset()};
    statement.name = upperCase(takeName());
    if (accept("INCLUDE")) statement.include = takeName();
    notePrecompiled(first, "EXEC " + statement.name);
    while (take() && !last_.is("END-EXEC"_word) && !last_.is(Symbol::Period)) tokens_.passOverBlock(source_);
    statement.wellFormed = !last_.is(Symbol::Period);
    add(std::move(statement));
  }

  void addUnit(const Token& header) {
    Unit unit;
    for (const char c : textOf(header).substr(0, textOf(header).find('-'))) unit.kind += static_cast<char>(c | 0x20);
    unit.line = header.line();
    accept(".");
    if (!equalsIgnoringCase(nextText(), "COPY")) unit.name = takeName();
    unit.externalName = accept("AS") ? takeName() : unit.name;
    accept("IS");
    unit.prototype = accept("PROTOTYPE");
    outline_.units.push_back(std::move(unit));
  }

  const SourceLines& source_;
  Tokens tokens_;
  std::size_t at_ = 0;
  Token last_;
  Outline outline_;
};

std::pair<std::string_view, std::string_view> splitBookName(std::string_view nameOrPath) {
  const auto slash = std::find_if(nameOrPath.rbegin(), nameOrPath.rend(), [](char c) { return c == '/' || c == '\\'; });
  const std::string_view name(slash.base(), nameOrPath.end());
  const std::size_t period = name.find('.', 1);
  return {name.substr(0, period), from(name, period)};
}

}  // namespace

const Statement* Outline::manipulationAround(std::size_t index) const {
  const auto found = std::ranges::lower_bound(statements, index, {}, &Statement::lastLine);
  return found != statements.end() && found->firstLine < index && found->kind != Statement::Kind::Exec ? &*found
                                                                                                       : nullptr;
}

bool Outline::manipulates(std::size_t index) const {
  for (auto at = std::ranges::lower_bound(statements, index, {}, &Statement::lastLine);
       at != statements.end() && at->firstLine <= index; ++at) {
    if (at->kind != Statement::Kind::Exec) return true;
  }
  return false;
}

std::size_t Outline::debuggingModeBefore(std::size_t index) const {
  const auto after = std::ranges::upper_bound(debuggingModeLines, index);
  return after == debuggingModeLines.begin() ? kNone : *std::prev(after);
}

Outline outlineOf(const SourceLines& source) { return OutlineBuilder(source).build(); }

std::string bookKey(std::string_view nameOrPath) { return upperCase(splitBookName(nameOrPath).first); }

std::string bookSuffix(std::string_view nameOrPath) { return upperCase(splitBookName(nameOrPath).second); }

bool fitsSuffix(std::string_view name, std::string_view path) {
  const std::string spelled = bookSuffix(name);
  // A compiler may add a suffix of its own.
  return spelled.empty() || (bookSuffix(path) + '.').starts_with(spelled + '.');
}

}  // namespace cobfree
