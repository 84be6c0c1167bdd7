#include "portfolio/destination.h"
#include "portfolio/fields.h"

namespace cobfree {
namespace {

/// It is compared with the next night's, and never read back.
std::string textOf(const Neighbours::Reply& reply) {
  std::string text = reply.yes ? "yes" : reply.reason;
  for (const CallerFormat& format : reply.formats) text += (text.empty() ? "" : " ") + format.text();
  return text;
}

class Batch {
 public:
  Batch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
        const std::vector<Observer*>& observers, const std::function<void()>& onMemberDone)
      : portfolio_(portfolio),
        options_(options),
        library_(std::make_unique<Library>(portfolio, options)),
        destination_(destination),
        observers_(observers),
        onMemberDone_(onMemberDone),
        results_(portfolio.members.size()) {}

  BatchResult run() && {
    std::vector<std::vector<std::size_t>> waves = destination_.waves(*library_);
    const bool ordered = !waves.empty();
    if (!ordered) {
      waves.emplace_back(results_.size());
      std::iota(waves[0].begin(), waves[0].end(), 0);
    }
    bool planned = !ordered;
    for (std::vector<std::size_t>& wave : waves) {
      std::erase_if(wave, [&](std::size_t index) { return !portfolio_.members[index].selected; });
      // The sources are about to change under the library, so it must have seen all that it needs.
      if (!std::exchange(planned, true)) library_->settleAll();
      forEachMember(
          {wave.size(), [&](std::size_t at) { return portfolio_.members[wave[at]].size; }},
          [&](std::size_t at) { return process(wave[at]); }, observers_.empty() ? Order::Any : Order::Members,
          [&](std::size_t at) { return convertOne(wave[at], true); });
      if (ordered && markUnwritten(wave)) {
        library_ = std::make_unique<Library>(portfolio_, options_);
        planned = false;
      }
    }
    return {std::move(results_), destination_.close(), std::move(library_)};
  }

 private:
  /// True if the plan had counted on one of them.
  bool markUnwritten(const std::vector<std::size_t>& wave) {
    bool any = false;
    for (const std::size_t index : wave) {
      if (results_[index].outcome.diagnostics.has(Code::WriteFailed))
        any = std::exchange(portfolio_.members[index].writable, false) || any;
    }
    return any;
  }

  /// The record that stands for the member, if nobody needs more; else null.
  const Record* recall(std::size_t index) {
    if (!portfolio_.members[index].fingerprint || !portfolio_.members[index].hasContent) return nullptr;
    std::vector<Recall> recalls{destination_.recall(index)};
    for (Observer* observer : observers_) recalls.push_back(observer->recall(index));
    if (std::ranges::any_of(recalls, &Recall::needsText)) return nullptr;
    const Record* record = nullptr;
    for (const Recall& one : recalls) {
      if (one.record == nullptr || (record != nullptr && one.record->answers == record->answers)) continue;
      for (std::string_view rest = one.record->answers; !one.certain && !rest.empty();) {
        FieldReader line(takeLine(rest));
        const auto question = static_cast<Neighbours::Question>(line.number());
        const std::string told = line.text();
        if (textOf(library_->tell(index, question, line.text())) != told) return nullptr;
      }
      record = one.record;
    }
    if (record != nullptr && recalls[0].kept) results_[index].placement = Placement::Kept;
    return record;
  }

  /// Ends the work on a member. `ask` gives what an observer has left to do for it.
  InOrder finish(const std::function<InOrder(Observer&)>& ask) {
    std::vector<InOrder> leftovers;
    for (Observer* observer : observers_) {
      if (InOrder leftover = ask(*observer)) leftovers.push_back(std::move(leftover));
    }
    if (onMemberDone_) onMemberDone_();
    return [all = std::move(leftovers)] {
      for (const InOrder& leftover : all) leftover();
    };
  }

  InOrder process(std::size_t index) {
    if (const Record* record = recall(index)) {
      results_[index].outcome = record->outcome;
      return finish([&](Observer& observer) { return observer.reuse(index); });
    }
    // The links of all members are read before this one is held in memory.
    library_->index().usesOf(index);
    return convertOne(index, false);
  }

  /// With `startOnly`, the member is refused and passed through without being loaded.
  InOrder convertOne(std::size_t index, bool startOnly) {
    const Member* member = &portfolio_.members[index];
    Content content;
    Member unreadable;
    try {
      if (member->hasContent) content = load(*member, startOnly);
    } catch (const std::system_error& error) {
      unreadable = *member;
      unreadable.hasContent = false;
      unreadable.found.add(diagnose(Code::Unreadable, {}, error.code().message()));
      member = &unreadable;
    }
    std::map<std::pair<Neighbours::Question, std::string>, Neighbours::Reply> replies;
    const Neighbours neighbours{[&](Neighbours::Question question, std::string_view name) {
      const auto [entry, added] = replies.try_emplace({question, std::string(name)});
      return added ? entry->second = library_->tell(index, question, name) : entry->second;
    }};
    const Conversion conversion = convert(content, *member, neighbours, options_, library_->index().decisionOn(index));
    Delivery delivery{index, portfolio_.members[index], content, conversion, {}};
    for (const auto& [asked, reply] : replies)
      FieldWriter(delivery.answers, "told") << static_cast<std::uint64_t>(asked.first) << textOf(reply) << asked.second;
    MemberResult& result = results_[index];
    result.outcome = conversion.outcome;
    if (member->hasContent) destination_.deliver(delivery, result);
    if (result.outcome.diagnostics.has(Code::WriteFailed) || result.outcome.diagnostics.has(Code::OutputConflict))
      result.placement = Placement::NotWritten;
    if (conversion.converted() && result.outcome.diagnostics.has(Code::WriteFailed)) {
      result.outcome.status = Status::Refused;
      result.outcome.counts = {};
    }
    InOrder rest = finish([&](Observer& observer) { return observer.observe(delivery, result); });
    result.againstHost.reset();
    return rest;
  }

  Portfolio& portfolio_;
  const ConversionOptions& options_;
  std::unique_ptr<Library> library_;
  Destination& destination_;
  const std::vector<Observer*>& observers_;
  const std::function<void()>& onMemberDone_;
  std::vector<MemberResult> results_;
};

}  // namespace

SettingsHash::SettingsHash(const Portfolio& portfolio, const ConversionOptions& options) : options_(options) {
  for (const Member& member : portfolio.members) {
    if (common_.contains(member.settings)) continue;
    common_[member.settings] =
        digestOf(fmt::format("{}\n{} {} {} {}\n{}", buildIdentity(), nameOf(options.direction), options.roundTrip,
                             options.strict, options.noAssumptions, member.settings->canonical));
  }
}

Digest SettingsHash::ofWhole(const Portfolio& portfolio) const {
  Hasher hasher;
  for (const Portfolio::Root& root : portfolio.roots) hasher.add(root.name + '\0');
  for (const Member& member : portfolio.members) {
    if (member.hasContent && !member.fingerprint) return {};
    hasher.add(member.path + '\0');
    const std::array digests{of(member), member.fingerprint ? member.fingerprint->digest : Digest()};
    hasher.add({std::bit_cast<std::array<char, sizeof digests>>(digests).data(), sizeof digests});
  }
  return hasher.digest();
}

Digest SettingsHash::of(const Member& member) const {
  Digest common = common_.at(member.settings);
  if (options_.models != nullptr) common = digestOf(common.text() + options_.models->settingsTextOf(member));
  const auto opinion = options_.secondOpinions.find(member.path);
  const bool remarked = opinion != options_.secondOpinions.end() && !opinion->second.empty();
  const bool unusual = member.excluded || member.named || member.linked || member.deck || !member.writable;
  if (!unusual && member.found.empty() && !remarked) return common;
  std::string text = fmt::format("{} {} {} {} {} {}", common.text(), member.excluded, member.named, member.linked,
                                 member.deck != nullptr, member.writable);
  for (const Diagnostic& said : member.found) text += said.message;
  if (remarked) {
    for (const Diagnostic& said : opinion->second) text += said.message;
  }
  return digestOf(text);
}

TextChange Delivery::change(const MemberResult& result) const {
  if (result.againstHost) return result.againstHost->change();
  if (!conversion.detected.source || result.sending == Sending::Same) return {};
  const Source& source = *conversion.detected.source;
  if (!conversion.result || result.outcome.status != Status::Converted || result.sending != Sending::None)
    return {.sources = {&source}};
  const Storage& stored = conversion.result->text.storage;
  return {{content.bytes.view(), bytes()},
          {&source, &*conversion.result},
          conversion.edits,
          !member.deck && !member.linked && !source.text.transcoded() &&
              stored.encoding->family == Encoding::Family::Ascii && stored.framing.records == Records::Lines};
}

BatchResult runBatch(Portfolio& portfolio, const ConversionOptions& options, Destination& destination,
                     const std::vector<Observer*>& observers, const std::function<void()>& onMemberDone) {
  return Batch(portfolio, options, destination, observers, onMemberDone).run();
}

}  // namespace cobfree
