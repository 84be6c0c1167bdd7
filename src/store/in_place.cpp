#include <boost/filesystem.hpp>
#include <system_error>

#include "store/destinations.h"
#include "store/output_tree.h"

namespace cobfree {
namespace {

class InPlace : public Destination {
 public:
  InPlace(const Portfolio& portfolio, bool backup, Disk& disk) : portfolio_(portfolio), backup_(backup) {
    for (const Portfolio::Root& root : portfolio.roots) {
      const std::string folder = boost::filesystem::canonical(root.folder).string();
      treeOfRoot_.push_back(&trees_.try_emplace(folder, root.folder, disk, false).first->second);
    }
  }

  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (!delivery.conversion.converted()) return;
    const Member& member = portfolio_.members[delivery.index];
    try {
      treeOfRoot_[member.root]->replaceInPlace(member.path.substr(portfolio_.roots[member.root].prefix.size()),
                                               delivery.content.bytes.view(), delivery.bytes(), backup_);
      result.written = true;
    } catch (const std::system_error& error) {
      result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
    }
  }

  Closing close() override {
    for (auto& [folder, tree] : trees_) tree.finish();
    return {};
  }

 private:
  const Portfolio& portfolio_;
  bool backup_;
  std::map<std::string, OutputTree> trees_;
  std::vector<OutputTree*> treeOfRoot_;
};

class ExpectingNoChange : public Destination {
 public:
  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (delivery.conversion.converted())
      result.outcome.diagnostics.add(diagnose(Code::OutOfDate, {}, "this member would be converted"));
  }
};

}  // namespace

std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, bool backup, Disk& disk) {
  return std::make_unique<InPlace>(portfolio, backup, disk);
}

std::unique_ptr<Destination> expectingNoChange() { return std::make_unique<ExpectingNoChange>(); }

}  // namespace cobfree
