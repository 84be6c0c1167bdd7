#include "cobol/lexer/keyword_leads.h"

namespace cobfree {

KeywordLeads::KeywordLeads() {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_.at(i).fill(kLetters[i]);
}

const KeywordLeads& KeywordLeads::get() {
  static const KeywordLeads leads;
  return leads;
}

}  // namespace cobfree
