#pragma once

#include <string>
#include <string_view>

// Reference texts, made from the program's own tables of commands, keys and codes.
namespace cobfree {

std::string manPage();
std::string bashCompletion();
std::string zshCompletion();
std::string profileSchema();

/// `page` with what stands between `<!-- generated: NAME -->` and `<!-- end -->` made anew.
std::string refreshMarkdown(std::string_view page);

}  // namespace cobfree
