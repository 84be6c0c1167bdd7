#include "portfolio/inventory.h"

namespace cobfree {
namespace {

void describeMargins(const Source& source, std::string_view path, Entry& entry) {
  const Numbering numbering(source, path);
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    entry.margins[0].numbered += numbering.left(index) != Numbering::Role::Other ? 1 : 0;
    entry.margins[1].numbered += numbering.right(index) != Numbering::Role::Other ? 1 : 0;
  }
  if (entry.outcome.diagnostics.has(Code::UnknownIndicator))
    entry.strangeIndicators = siteIndicatorsIn(source.text.chars);
}

void describeSource(const Source& source, std::string_view path, Entry& entry) {
  const auto text = std::ranges::find(source.lines, LineKind::Code, &Line::kind);
  const Form first = text != source.lines.end() ? text->format.form
                     : source.lines.empty()     ? source.reading.form
                                                : source.lines.back().format.form;
  const bool mixed = std::ranges::any_of(
      source.lines, [&](const Line& line) { return line.kind == LineKind::Code && line.format.form != first; });
  entry.form = mixed ? "mixed" : nameOf(first);
  entry.storage = source.text.storage;
  entry.encoding = source.text.ascii ? "ascii" : entry.storage.encoding->name;
  entry.lines = static_cast<std::size_t>(std::ranges::count(source.text.chars, '\n')) +
                (source.text.chars.ends_with('\n') ? 0 : 1);
  const auto utf8Of = [&](std::string_view word) { return printable(forDisplay(word, *source.text.encoding)); };
  for (const AmendmentId& id : source.ids) {
    ++entry.margins.at(static_cast<std::size_t>(id.field)).ids;
    ++entry.ids[utf8Of(trim(id.text))];
  }
  describeMargins(source, path, entry);
  entry.units = source.outline().units;
  for (Reference& reference : referencesOf(source)) entry.references.push_back({std::move(reference), {}, {}});
}

class Stocktaking : public Observer {
 public:
  explicit Stocktaking(std::vector<Entry>& entries) : entries_(entries) {}

  InOrder observe(const Delivery& delivery, const MemberResult& result) override {
    const DetectedMember& detected = delivery.conversion.detected;
    Entry& entry = entries_[delivery.index];
    entry.outcome = result.outcome;
    entry.isCobol = detected.isCobol;
    entry.pins = detected.pins;
    std::ranges::copy_if(detected.assumptions, std::back_inserter(entry.pins),
                         [&](const Pin& pin) { return std::ranges::count(entry.pins, pin) == 0; });
    if (detected.source) describeSource(*detected.source, delivery.member.path, entry);
    if (detected.isCobol) {
      entry.kind = !detected.source ? "unreadable" : entry.units.empty() ? "copybook" : "program";
    } else {
      entry.kind = delivery.member.excluded               ? "excluded"
                   : detected.language == Language::Cobol ? "text"
                                                          : nameOf(detected.language);
    }
    return {};
  }

 private:
  std::vector<Entry>& entries_;
};

/// Whether a CALL of `name` means a routine that comes with a compiler's runtime or with the host's subsystems, so that
/// no portfolio has its source.
bool isRuntimeRoutine(std::string_view name) {
  static const GlobSet routines({// GnuCOBOL, Micro Focus, ACUCOBOL and RM/COBOL
                                 "SYSTEM", "CBL_*", "PC_*", "MF_*", "cob_*", "EXTFH", "[CIMRW]$*", "WIN$*", "LIB$*",
                                 "REG_*", "RENAME", "DISPLAY_REG_*",
                                 // Language Environment, IMS, Db2, MQ, CICS, ISPF and z/OS UNIX
                                 "CEE*", "IGZ*", "ILBO*", "CBLTDLI", "AIBTDLI", "DSN[ACEHRT]*", "MQBACK", "MQCLOSE",
                                 "MQCMIT", "MQCONN", "MQCONNX", "MQDISC", "MQGET", "MQINQ", "MQOPEN", "MQPUT", "MQPUT1",
                                 "MQSET", "MQSUB", "DFH*", "ISPLINK", "ISPEXEC", "BPX[14W]*", "IKJEFTSR",
                                 // IBM i, OpenVMS and NonStop
                                 "QCMDEXC", "SYS$*", "STR$*", "SMG$*", "COBOL_*", "COBOL85^*"});
  return routines.matches(name);
}

class Resolver {
 public:
  Resolver(const Portfolio& portfolio, BookIndex& books, const std::vector<Entry>& entries)
      : portfolio_(portfolio), books_(books) {
    for (std::size_t index = 0; index < entries.size(); ++index) {
      for (const Unit& unit : entries[index].units) {
        firstLines_.try_emplace({index, unit.prototype, unit.kind, upperCase(unit.externalName)}, unit.line);
        if (unit.prototype) continue;
        std::vector<std::size_t>& members = defined_[{unit.kind, upperCase(unit.externalName)}];
        if (members.empty() || members.back() != index) members.push_back(index);
      }
    }
  }

  void resolve(std::size_t index, Entry::Resolved& one) const {
    if (one.reference.kind == Reference::Kind::Copy) return resolveBook(index, one);
    const Reference& reference = one.reference;
    const auto inGroup = [&](bool prototype) {
      const auto unit = firstLines_.find({index, prototype, reference.qualifier, upperCase(reference.externalName)});
      // A CALL may name a program that is nested, and so comes later.
      return unit != firstLines_.end() &&
             (prototype || unit->second < reference.line || reference.kind == Reference::Kind::Call);
    };
    const bool definition = inGroup(false);
    if (definition || (reference.kind == Reference::Kind::Repository && inGroup(true))) {
      one.target = index;
      one.via = definition ? "definition" : "prototype";
      return;
    }
    if (const auto found = defined_.find({reference.qualifier, upperCase(reference.externalName)});
        found != defined_.end()) {
      one.target = nearestTo(portfolio_, index, found->second);
      if (one.target) {
        one.via = "external";
        one.ambiguous = found->second.size() > (std::ranges::binary_search(found->second, index) ? 2U : 1U);
        return;
      }
    }
    one.vendors = reference.kind == Reference::Kind::Call && isRuntimeRoutine(reference.externalName);
    one.intrinsic = reference.qualifier == "function" && isIntrinsicFunction(reference.externalName);
  }

 private:
  void resolveBook(std::size_t index, Entry::Resolved& one) const {
    const BookIndex::Nearest nearest = books_.nearest(index, one.reference.name, one.reference.qualifier);
    one.target = nearest.member;
    one.ambiguous = nearest.ambiguous;
    one.vendors = portfolio_.members[index].settings->vendorCopybooks.matches(bookKey(one.reference.name));
    if (one.target && portfolio_.members[*one.target].outside)
      one.outside = portfolio_.members[*std::exchange(one.target, std::nullopt)].file;
  }

  const Portfolio& portfolio_;
  BookIndex& books_;
  /// By member, whether it is a prototype, kind and name.
  std::map<std::tuple<std::size_t, bool, std::string, std::string>, std::size_t> firstLines_;
  std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> defined_;
};

void dropOutsiders(Portfolio& portfolio, std::vector<Entry>& entries) {
  std::vector<std::size_t> numbers;
  std::size_t count = 0;
  for (std::size_t index = 0; index < entries.size(); ++index) {
    numbers.push_back(count);
    if (!portfolio.members[index].outside && count++ != index) entries[count - 1] = std::move(entries[index]);
  }
  entries.resize(count);
  std::erase_if(portfolio.members, std::mem_fn(&Member::outside));
  for (Entry& entry : entries) {
    for (Entry::Resolved& one : entry.references)
      one.target = one.target ? std::optional(numbers[*one.target]) : std::nullopt;
  }
}

}  // namespace

std::vector<Entry> takeInventory(Portfolio& portfolio) {
  std::vector<Entry> entries(portfolio.members.size());
  const ConversionOptions options;
  Stocktaking stocktaking(entries);
  Destination nowhere;
  BatchResult batch = runBatch(portfolio, options, nowhere, {&stocktaking});
  const Resolver resolver(portfolio, batch.library->index(), entries);
  for (std::size_t index = 0; index < entries.size(); ++index) {
    for (Entry::Resolved& one : entries[index].references) resolver.resolve(index, one);
    std::erase_if(entries[index].references, [](const Entry::Resolved& one) { return one.intrinsic; });
  }
  batch.library.reset();
  dropOutsiders(portfolio, entries);
  return entries;
}

}  // namespace cobfree
