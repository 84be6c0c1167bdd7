#include "sync/sender.h"

namespace cobfree {

void Sender::deliver(const Delivery& delivery, MemberResult& result) {
  const Member& member = tree_.members[delivery.index];
  const Digest digest = delivery.conversion.converted() ? digestOf(delivery.bytes()) : delivery.sourceDigest(member);
  const bool differs = digest != upload_.digestOf(member);
  if (result.outcome.diagnostics.failed() || (changedOnly_ && !differs)) {
    result.placement = Placement::NotWritten;
    return;
  }
  inner_->deliver(delivery, result);
  differs_[delivery.index] = static_cast<char>(differs && !result.outcome.diagnostics.failed());
}

Closing Sender::close() {
  Closing closing = inner_->close();
  std::vector<std::string>& paths = closing.toSend.emplace();
  for (std::size_t index = 0; index < differs_.size(); ++index) {
    if (differs_[index] != 0) paths.push_back(tree_.members[index].path);
  }
  for (const std::string& source : upload_.unguarded())
    closing.diagnostics.emplace_back(printable(source), diagnose(Code::NoLedger, {}));
  return closing;
}

}  // namespace cobfree
