#include "report/report_folder.h"

#include <fmt/format.h>
#include <openssl/evp.h>
#include <sys/file.h>

#include <boost/filesystem.hpp>
#include <system_error>

#include "report/markup.h"
#include "report/member_page.h"
#include "report/patch.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

namespace fs = boost::filesystem;

std::string sha256Of(std::string_view bytes) {
  std::array<unsigned char, 32> digest{};
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw RunError("OpenSSL offers no SHA-256");
  }
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

bool isPageName(std::string_view name) {
  return name.size() == pageNameOf("").size() &&
         name.substr(name.find_first_not_of("0123456789abcdef") % name.size()) == ".html";
}

}  // namespace

ReportFolder::ReportFolder(std::string folder, const Portfolio& portfolio, Disk& disk)
    : folder_(std::move(folder)), portfolio_(portfolio), disk_(disk), evidence_(portfolio.members.size()) {
  guarded([&] {
    boost::system::error_code ignored;  // The next step says what is wrong.
    fs::create_directories(folder_, ignored);
    disk_.makeFolder(folder_ + "/members");
    lock_ = File::open(folder_);
    if (::flock(lock_.descriptor(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      throw RunError(
          fmt::format("another run of cobfree is writing to {}. Wait until it has ended", printable(folder_)));
    }
    clearEarlierReport();
    patch_.emplace(disk_, folder_ + "/review.patch", 0666);
  });
}

void ReportFolder::guarded(const std::function<void()>& action) const {
  try {
    action();
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot write the report in {}: {}", printable(folder_), error.what()));
  }
}

/// An earlier report goes first, so that a run which is cut short leaves none that could be taken for its own.
void ReportFolder::clearEarlierReport() const {
  std::vector<fs::path> earlier;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
    const std::string name = entry.path().filename().string();
    if (name.starts_with(PendingFile::kPrefix) ||
        isOneOf(name, {"index.html", "report.json", "report.sarif", "review.patch", "decoded.diff"})) {
      earlier.push_back(entry.path());
    }
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_ + "/members")) {
    if (isPageName(entry.path().filename().string())) earlier.push_back(entry.path());
  }
  for (const fs::path& path : earlier) fs::remove(path);
}

Observer::InOrder ReportFolder::observe(const Delivery& delivery, const MemberResult& result) {
  const Member& member = portfolio_.members[delivery.index];
  const Conversion& conversion = delivery.conversion;
  Evidence& evidence = evidence_[delivery.index];
  if (member.hasContent && !delivery.content.tooLarge && !result.outcome.diagnostics.has(Code::Unreadable)) {
    evidence.inputSha256 = sha256Of(delivery.content.bytes.view());
    evidence.outputSha256 = conversion.converted() ? sha256Of(delivery.bytes()) : evidence.inputSha256;
  }
  evidence.hasPage = hasPage(conversion) && member.hasContent;
  if (evidence.hasPage) {
    // Nothing links to a page before index.html appears, so it needs no temporary name.
    guarded([&] {
      File file = disk_.create(fmt::format("{}/members/{}", folder_, pageNameOf(member.path)), 0666);
      disk_.write(file, memberPage(member, conversion, result.outcome).view());
      disk_.close(std::move(file));
    });
  }
  if (!conversion.converted()) return {};
  evidence.decoded = !isPatchable(member, conversion);
  auto patch = std::make_shared<const Bytes>(patchOf(member, delivery.content.bytes.view(), conversion));
  return [this, patch, decoded = evidence.decoded] {
    guarded([&] {
      std::optional<PendingFile>& file = decoded ? decodedDiff_ : patch_;
      if (!file) file.emplace(disk_, folder_ + "/decoded.diff", 0666);
      file->write(patch->view());
    });
  };
}

void ReportFolder::writeDocument(std::string_view name, const std::function<void(const Sink&)>& write) {
  constexpr std::size_t kBufferSize = 1 << 18;
  PendingFile file(disk_, fmt::format("{}/{}", folder_, name), 0666);
  Bytes buffer;
  write([&](std::string_view part) {
    buffer.append(part);
    if (buffer.size() < kBufferSize) return;
    file.write(buffer.view());
    buffer.truncate(0);
  });
  file.write(buffer.view());
  file.commit();
}

void ReportFolder::finish(const Run& run) {
  guarded([&] {
    if (patch_) patch_->commit();
    if (decodedDiff_) decodedDiff_->commit();
    for (const std::string_view name : {"report.css", "page.js", "overview.js", "member.js"}) {
      writeDocument(name, [&](const Sink& sink) { sink(asset(name)); });
    }
    writeDocument("report.json", [&](const Sink& sink) { writeJsonReport(run, evidence_, sink); });
    writeDocument("report.sarif", [&](const Sink& sink) { writeSarif(run, sink); });
    writeDocument("index.html", [&](const Sink& sink) { writeOverview(run, evidence_, sink); });
  });
}

}  // namespace cobfree
