#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <sstream>

#include "cobol/lexer/lexer.h"
#include "profile/keys.h"

namespace cobfree {
namespace {

constexpr std::size_t kMostOverrides = 10'000;

void assign(const std::string& name, Assignment assignment, const Origin& keyOrigin, Assignments& assignments) {
  const Key* key = findKey(name);
  if (key == nullptr) {
    std::vector<std::string_view> names{"extends", "overrides", "version"};
    for (const Key& known : profileKeys()) {
      names.push_back(known.name);
      if (!contains(name, '.')) names.push_back(known.name.substr(0, known.name.find('.')));
    }
    throw ProfileError(keyOrigin, fmt::format("unknown key '{}'; did you mean {}?", name, nearestName(name, names)));
  }
  if (assignment.items.empty() && key->type == Key::Type::Text && key->initial[0].empty()) assignment.items = {""};
  Settings scratch;
  std::string fault = key->normalise(assignment.items);
  if (fault.empty()) fault = key->store(scratch, assignment.items);
  if (!fault.empty()) throw ProfileError(assignment.origin, fmt::format("{}: {}", name, fault));
  assignments.insert_or_assign(name, std::move(assignment));
}

bool isSection(std::string_view name) {
  return std::ranges::any_of(profileKeys(),
                             [&](const Key& key) { return key.name.substr(0, key.name.find('.')) == name; });
}

/// Finds the place at which the parser reads empty documents for ever, as it does at a stray comma.
class StallFinder : public YAML::EventHandler {
 public:
  static std::optional<YAML::Mark> find(const std::string& text) {
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    StallFinder finder;
    for (int last = -1; parser.HandleNextDocument(finder); last = finder.start_.pos) {
      if (finder.start_.pos == last) return finder.start_;
    }
    return std::nullopt;
  }

  void OnDocumentStart(const YAML::Mark& mark) override { start_ = mark; }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnAlias(const YAML::Mark& /*mark*/, YAML::anchor_t /*anchor*/) override {}
  void OnScalar(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                const std::string& /*value*/) override {}
  void OnSequenceStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                       YAML::EmitterStyle::value /*style*/) override {}
  void OnSequenceEnd() override {}
  void OnMapStart(const YAML::Mark& /*mark*/, const std::string& /*tag*/, YAML::anchor_t /*anchor*/,
                  YAML::EmitterStyle::value /*style*/) override {}
  void OnMapEnd() override {}

 private:
  YAML::Mark start_;
};

/// A profile that cannot be read may look right, since these look like blanks. Throws if it has one outside comments.
void blameOddBlank(std::string_view text, const std::string& file) {
  for (std::uint32_t number = 1; !text.empty(); ++number) {
    const std::string_view line = takeLine(text);
    const std::string_view content = line.substr(0, line.find('#'));
    const std::size_t start = content.find_first_not_of(" \t");
    const std::size_t tab = start == kNone ? kNone : content.substr(0, start).find('\t');
    const std::size_t at = std::min(tab, content.find("\xC2\xA0"));
    if (at == kNone || endsInsideLiteral(content.substr(0, at))) continue;
    const auto column =
        static_cast<std::uint32_t>(columnsOf(content.substr(0, at), Charset::Utf8, Columns::Characters));
    throw ProfileError({file, {number, column + 1, printable(line.substr(0, 200)), std::min(column, 200U)}},
                       at == tab ? "this line is indented with a tab; YAML takes spaces only"
                                 : "this is a no-break space; type an ordinary one in its place");
  }
}

class DocumentParser {
 public:
  DocumentParser(std::string_view text, std::string file) : file_(std::move(file)), text_(text) {
    for (std::string_view rest = text_; !rest.empty();) lines_.push_back(takeLine(rest));
  }

  Document parse() {
    std::vector<YAML::Node> roots;
    try {
      if (const std::optional<YAML::Mark> stall = StallFinder::find(text_))
        throw ProfileError(originOf(*stall), "this is not YAML: a comma or another sign is left over here");
      roots = YAML::LoadAll(text_);
    } catch (const YAML::Exception& error) {
      const char* hint = contains(error.msg, "alias") || contains(error.msg, "anchor")
                             ? "; put quotes around a glob that starts with *"
                             : "";
      throw ProfileError(originOf(error.mark), "this is not YAML: " + error.msg + hint);
    }
    std::erase_if(roots, [](const YAML::Node& root) { return root.IsNull(); });
    if (roots.size() > 1) fail(roots[1], "a profile is one YAML document");
    Document document;
    if (roots.empty()) return document;
    if (!roots[0].IsMap()) fail(roots[0], "a profile consists of `key: value` lines");
    for (const auto& entry : roots[0]) readTopLevel(entry.first, entry.second, document);
    return document;
  }

 private:
  [[nodiscard]] Origin originOf(const YAML::Mark& mark) const {
    const std::string_view line =
        lines_.empty() ? "" : lines_[std::min(static_cast<std::size_t>(std::max(mark.line, 0)), lines_.size() - 1)];
    const auto column = static_cast<std::uint32_t>(std::max(mark.column, 0));
    return {file_,
            {static_cast<std::uint32_t>(mark.line + 1), column + 1, printable(line.substr(0, 200)),
             std::min(column, 200U)}};
  }

  [[noreturn]] void fail(const YAML::Node& node, const std::string& fault) const {
    throw ProfileError(originOf(node.Mark()), fault);
  }

  /// An alias repeats what it names, so a small file can stand for a vast one.
  void spend(const YAML::Node& node) const {
    constexpr std::size_t kMostSpent = std::size_t{16} << 20;
    constexpr std::size_t kCostOfValue = 64;
    spent_ += kCostOfValue + (node.IsScalar() ? node.Scalar().size() : 0);
    if (spent_ > kMostSpent)
      fail(node, "with its aliases written out, a profile may have 16 MiB, each value counting 64 bytes more");
  }

  [[nodiscard]] Key::Items itemsOf(const YAML::Node& node) const {
    spend(node);
    if (node.IsScalar()) return {node.Scalar()};
    if (node.IsMap()) fail(node, "a value or a list of values is expected here");
    Key::Items items;
    for (const YAML::Node& item : node) {
      if (!item.IsScalar()) fail(item, "a plain value is expected here");
      spend(item);
      items.push_back(item.Scalar());
    }
    return items;
  }

  void readTopLevel(const YAML::Node& key, const YAML::Node& value, Document& document) const {
    const std::string& name = key.Scalar();
    if (name == "version") {
      if (value.Scalar() != std::to_string(kProfileVersion)) fail(key, "this release reads profiles of version 1 only");
    } else if (name == "extends") {
      if (!value.IsScalar()) fail(key, "extends takes a built-in name or a path");
      document.extends = {{value.Scalar()}, originOf(value.Mark())};
    } else if (name == "overrides") {
      if (!value.IsNull() && !value.IsSequence()) fail(key, "overrides takes a list; each entry has `match` and keys");
      if (value.size() > kMostOverrides) fail(key, "a profile may have 10,000 overrides; one can match many globs");
      for (const YAML::Node& entry : value) document.overrides.push_back(readOverride(entry));
    } else {
      readKey(name, key, value, document.assignments);
    }
  }

  void readKey(const std::string& name, const YAML::Node& key, const YAML::Node& value,
               Assignments& assignments) const {
    if (!isSection(name)) return readValue(name, key, value, assignments);
    if (!value.IsNull() && !value.IsMap()) fail(key, name + " is a section: indent its keys below it");
    for (const auto& entry : value)
      readValue(name + "." + entry.first.Scalar(), entry.first, entry.second, assignments);
  }

  void readValue(const std::string& name, const YAML::Node& key, const YAML::Node& value,
                 Assignments& assignments) const {
    if (assignments.contains(name)) fail(key, name + " is set twice");
    const Origin origin = originOf((value.IsNull() ? key : value).Mark());
    assign(name, {findKey(name) != nullptr ? itemsOf(value) : Key::Items(), origin}, originOf(key.Mark()), assignments);
  }

  /// `- match: GLOBS` with keys beside it, or `- GLOB:` with keys below it.
  [[nodiscard]] Override readOverride(const YAML::Node& entry) const {
    if (!entry.IsMap()) fail(entry, "an override has `match` and keys");
    Override result;
    const bool named = entry.size() == 1 && entry.begin()->second.IsMap() && !isSection(entry.begin()->first.Scalar());
    if (named) spend(entry.begin()->first);
    if (named) result.globs = {entry.begin()->first.Scalar()};
    const YAML::Node keys = named ? YAML::Node(entry.begin()->second) : entry;
    if (!named && !entry["match"]) fail(entry, "an override needs `match`, with the globs of its members");
    for (const auto& item : keys) {
      if (item.first.Scalar() == "match") {
        result.globs = itemsOf(item.second);
      } else {
        readKey(item.first.Scalar(), item.first, item.second, result.assignments);
      }
    }
    return result;
  }

  std::string file_;
  std::string text_;
  std::vector<std::string_view> lines_;
  mutable std::size_t spent_ = 0;
};

std::string_view unquoted(std::string_view text) {
  return text.size() > 1 && isQuote(text.front()) && text.back() == text.front() ? text.substr(1, text.size() - 2)
                                                                                 : text;
}

}  // namespace

ProfileError::ProfileError(const Origin& origin, const std::string& fault)
    : std::runtime_error(
          render(diagnose(Code::BadProfile, origin.location, printable(fault)), printable(origin.file))) {}

Document parseDocument(std::string_view bytes, const std::string& file) {
  try {
    return DocumentParser(bytes, file).parse();
  } catch (const ProfileError&) {
    blameOddBlank(bytes, file);
    throw;
  }
}

void parseSetting(std::string_view setting, Assignments& assignments) {
  const Origin origin{fmt::format("--set {}", setting)};
  if (!contains(setting, '=')) throw ProfileError(origin, "write KEY=VALUE");
  const std::string name(trim(takeUntil(setting, '=')));
  Assignment assignment{{}, origin};
  const Key* key = findKey(name);
  if (key == nullptr || key->type != Key::Type::List) {
    assignment.items.emplace_back(unquoted(trim(setting)));
  } else {
    if (setting.starts_with('[') && setting.ends_with(']')) setting = setting.substr(1, setting.size() - 2);
    while (!trim(setting).empty()) assignment.items.emplace_back(unquoted(trim(takeUntil(setting, ','))));
  }
  assign(name, std::move(assignment), origin, assignments);
}

}  // namespace cobfree
