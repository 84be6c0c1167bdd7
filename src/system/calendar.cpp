#include "system/calendar.h"

#include <fmt/format.h>

#include <ctime>

namespace cobfree {

std::string today() {
  const std::time_t now = std::time(nullptr);
  const std::tm date = *std::localtime(&now);  // NOLINT(concurrency-mt-unsafe): only the main thread asks.
  return fmt::format("{:04}-{:02}-{:02}", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
}

}  // namespace cobfree
