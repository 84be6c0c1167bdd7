
#include "cobol/syntax/queries.h"

namespace cobfree {
namespace {

std::string_view specifierOf(std::string_view word) {
  for (const std::string_view kind : {"program", "function", "class", "interface", "property"}) {
    if (equalsIgnoringCase(word, kind)) return kind;
  }
  return {};
}

/// Each entry is a specifier and a name. Only `FUNCTION a b c INTRINSIC` has several names.
void addRepository(const Source& source, std::span<const Token> paragraph, std::vector<Reference>& references) {
  std::string_view kind;
  bool named = false;
  for (const Token& token : paragraph) {
    if (token.isSeparator() || token.is(Symbol::Directive)) continue;
    const std::string_view text = source.textOf(token);
    if (token.is(Symbol::Period) || !specifierOf(text).empty()) {
      kind = specifierOf(text);
      named = false;
    } else if (equalsIgnoringCase(text, "INTRINSIC")) {
      if (std::exchange(named, false)) references.pop_back();
      kind = {};
    } else if (!kind.empty() && kind != "property" && !std::exchange(named, true)) {
      const std::string name = source.valueOf(token);
      references.push_back({Reference::Kind::Repository, name, name, std::string(kind), token.line(), token.offset()});
    } else if (named && token.isLiteral()) {
      references.back().externalName = source.valueOf(token);
    }
  }
}

void addCall(const Source& source, std::span<const Token> statement, std::vector<Reference>& references) {
  const auto operands = statement.subspan(1);
  const auto callee = std::ranges::find_if(operands, [&](const Token& token) {
    return !token.isSeparator() && !token.is(Symbol::Directive) && !equalsIgnoringCase(source.textOf(token), "STATIC");
  });
  if (callee == operands.end() || !callee->isLiteral()) return;
  const std::string name(trimRight(source.valueOf(*callee)));
  references.push_back({Reference::Kind::Call, name, name, "program", statement[0].line(), statement[0].offset()});
}

/// The token after `at` that is no separator; the number of tokens if there is none.
std::size_t wordAfter(std::span<const Token> tokens, std::size_t at) {
  while (++at < tokens.size() && (tokens[at].isSeparator() || tokens[at].is(Symbol::Directive))) {
  }
  return std::min(at, tokens.size());
}

/// The items that the statements name, in upper case. A statement in pseudo-text counts too, so this asks the tokens.
///     XML GENERATE TEXT FROM item          JSON PARSE TEXT INTO item
std::set<std::string> publishedItems(const Source& source) {
  const std::span<const Token> tokens = source.tokens();
  std::set<std::string> items;
  bool inStatement = false;
  for (std::size_t at = 0, next = 0; (next = wordAfter(tokens, at)) < tokens.size(); at = next) {
    if (inStatement && (tokens[at].is("FROM"_word) || tokens[at].is("INTO"_word))) {
      items.insert(upperCase(source.textOf(tokens[next])));
      inStatement = false;
    }
    const bool json = tokens[at].is("JSON"_word);
    if (json || tokens[at].is("XML"_word))
      inStatement = inStatement || isOneOf(source.textOf(tokens[next]), {"GENERATE", json ? "PARSE" : ""});
  }
  return items;
}

class OutsideNames {
 public:
  explicit OutsideNames(const Source& source)
      : source_(source), tokens_(source.tokens()), nodes_(source.structure(DebuggingLines::All).nodes) {}

  std::set<std::size_t> find(bool allItems) && {
    for (const Statement& statement : source_.outline().statements) addBook(statement);
    for (const Reference& reference : referencesOf(source_)) {
      if (reference.kind == Reference::Kind::Repository && reference.name == reference.externalName)
        names_.insert(source_.tokenAt(
            {static_cast<std::uint32_t>(reference.line), static_cast<std::uint32_t>(reference.offset)}));
    }
    for (std::size_t at = 0; at < tokens_.size(); ++at) {
      if (vocabulary().unitHeaders[indexOf(tokens_[at].symbol())]) addUnit(at);
      if (tokens_[at].is("ASSIGN"_word)) addAssigned(at);
      if (const Node* entry = tokens_[at].is("EXTERNAL"_word) ? ownerOf(at) : nullptr;
          entry != nullptr && !is(entry->tokens.begin, "SELECT"_word))
        names_.insert(wordAfter(tokens_, entry->tokens.begin));
    }
    addPublished(allItems);
    return std::move(names_);
  }

 private:
  [[nodiscard]] bool is(std::size_t at, Symbol symbol) const { return at < tokens_.size() && tokens_[at].is(symbol); }

  /// The entry whose own words include token `at`; null if it is not in one.
  [[nodiscard]] const Node* ownerOf(std::size_t at) const {
    auto after = std::ranges::upper_bound(nodes_, at, {}, [](const Node& node) { return node.tokens.begin; });
    if (after == nodes_.begin()) return nullptr;
    const Node& node = std::prev(after)->kind == NodeKind::Insertion && std::prev(after)->parent != kNoNode
                           ? nodes_[std::prev(after)->parent]
                           : *std::prev(after);
    return node.kind == NodeKind::Entry ? &node : nullptr;
  }

  void addBook(const Statement& statement) {
    std::size_t at = source_.tokenAt(
        {static_cast<std::uint32_t>(statement.firstLine), static_cast<std::uint32_t>(statement.offset)});
    // COPY name OF library, and EXEC SQL INCLUDE name.
    if (statement.copiesBook()) names_.insert(wordAfter(tokens_, at));
    if (statement.library.empty() && statement.include.empty()) return;
    for (int word = 0; word < 3; ++word) at = wordAfter(tokens_, at);
    while (is(at, Symbol::SqlComment) || is(at, Symbol::CommentWord) ||
           (at < tokens_.size() && equalsIgnoringCase(source_.textOf(tokens_[at]), "INCLUDE")))
      ++at;
    names_.insert(at);
  }

  /// With AS, the literal leaves the program in its stead.
  void addUnit(std::size_t header) {
    std::size_t name = wordAfter(tokens_, header);
    if (is(name, Symbol::Period)) name = wordAfter(tokens_, name);
    if (!is(wordAfter(tokens_, name), "AS"_word) && !is(name, "COPY"_word)) addTouching(name);
  }

  /// A name such as `PAY/OUT` is several tokens.
  void addTouching(std::size_t at) {
    names_.insert(at);
    while (++at < tokens_.size() && tokens_[at - 1].touches(tokens_[at]) && !is(at, Symbol::Period)) names_.insert(at);
  }

  /// All after the devices up to the next clause. A word that is a device in one dialect may name the file in another,
  /// so if nothing else does, the last one counts, and so does the name of the SELECT.
  void addAssigned(std::size_t assign) {
    const Vocabulary& words = vocabulary();
    const auto isDevice = [&](std::size_t at) {
      return at < tokens_.size() && words.devices[indexOf(tokens_[at].symbol())];
    };
    const auto isName = [&](std::size_t at) {
      return at < tokens_.size() && !is(at, Symbol::Period) && !words.keywords[indexOf(tokens_[at].symbol())];
    };
    std::size_t last = assign;
    std::size_t at = wordAfter(tokens_, assign);
    for (; isDevice(at); at = wordAfter(tokens_, at)) last = at;
    if (!isName(at)) {
      if (!words.keywords[indexOf(tokens_[last].symbol())]) names_.insert(last);
      names_.insert(at);
      const Node* select = ownerOf(assign);
      for (std::size_t name = select != nullptr ? select->tokens.begin + 1 : assign; name < assign; ++name) {
        if (isName(name)) names_.insert(name);
      }
    }
    for (; isName(at); at = wordAfter(tokens_, at)) names_.insert(at);
  }

  void addPublished(bool allItems) {
    const std::set<std::string> published = publishedItems(source_);
    std::set<std::string> unseen = published;
    std::vector<std::size_t> others;
    std::size_t publishedUpTo = 0;
    for (const Node& node : nodes_) {
      const std::size_t name = wordAfter(tokens_, node.tokens.begin);
      if (node.level == 0 || node.level == 88 || node.level == 78 || name == tokens_.size()) continue;
      const std::string word = upperCase(source_.textOf(tokens_[name]));
      if (word == "FILLER" || vocabulary().reserved[indexOf(tokens_[name].symbol())]) continue;
      if (published.contains(word)) publishedUpTo = std::max<std::size_t>(publishedUpTo, node.tokens.end);
      unseen.erase(word);
      name < publishedUpTo ? void(names_.insert(name)) : others.push_back(name);
    }
    // An item that a copybook declares may go on in this member.
    if (allItems || !unseen.empty()) names_.insert(others.begin(), others.end());
  }

  const Source& source_;
  std::span<const Token> tokens_;
  std::span<const Node> nodes_;
  std::set<std::size_t> names_;
};

}  // namespace

std::vector<Reference> referencesOf(const Source& source) {
  std::vector<Reference> references;
  for (const Statement& statement : source.outline().statements) {
    const std::string& name = statement.kind == Statement::Kind::Copy ? statement.name : statement.include;
    if (name.empty()) continue;
    references.push_back({Reference::Kind::Copy, name, name, statement.library, statement.firstLine, statement.offset});
  }
  for (const Node& node : source.structure(DebuggingLines::All).nodes) {
    const std::span<const Token> tokens = source.tokens().subspan(node.tokens.begin, node.tokens.size());
    if (node.kind == NodeKind::Paragraph && tokens[0].is("REPOSITORY"_word)) addRepository(source, tokens, references);
    if (node.kind == NodeKind::Statement && tokens[0].is("CALL"_word)) addCall(source, tokens, references);
  }
  std::ranges::stable_sort(references, {}, [](const Reference& one) { return std::pair(one.line, one.offset); });
  return references;
}

bool publishesNames(const Source& source) { return !publishedItems(source).empty(); }

std::set<std::size_t> outsideNamesOf(const Source& source, bool allItems) {
  return OutsideNames(source).find(allItems);
}

std::vector<bool> keywordsOf(const Source& source) {
  const std::span<const Token> tokens = source.tokens();
  SymbolSet words = vocabulary().cased;
  for (const Node& node : source.structure(DebuggingLines::All).nodes) {
    const std::size_t name = wordAfter(tokens, node.tokens.begin);
    // An entry without a name goes on with a clause, and that word has more after it than a picture.
    if (node.level != 0 && name + 1 < tokens.size() && !tokens[name].is("FILLER"_word) &&
        (tokens[name + 1].is("PIC"_word) || tokens[name + 1].is("PICTURE"_word) || tokens[name + 1].is(Symbol::Period)))
      words.reset(indexOf(tokens[name].symbol()));
  }
  words.reset(indexOf("EXEC"_word)).reset(indexOf("END-EXEC"_word));
  std::vector<bool> found(tokens.size());
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    if (!words[indexOf(token.symbol())] || token.zone() > Zone::Manipulation) continue;
    const bool namesFunction = at > 0 && tokens[at - 1].is("FUNCTION"_word) && !token.is("ALL"_word);
    const bool isOfCics = at > 1 && token.inParentheses() && startsIgnoringCase(source.textOf(tokens[at - 2]), "DFH");
    found[at] = !namesFunction && !isOfCics;
  }
  for (const std::size_t name : outsideNamesOf(source, false)) {
    if (name < found.size()) found[name] = false;
  }
  return found;
}

}  // namespace cobfree
