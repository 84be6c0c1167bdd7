#include "diagnostics/code.h"

#include <array>

namespace cobfree {
namespace {

using enum Severity;

constexpr auto kCatalogue = std::to_array<CodeInfo>({
    {Code::LimitExceeded, "limit-exceeded", Error, "{}",
     "A file is larger than 256 MiB or has more than 16 million lines, or folders nest deeper than 64 levels.",
     "A data set of 2 GiB lies among the members.", "Split it, or move it out of the source folder."},
    {Code::InvalidBytes, "invalid-bytes", Error, "these bytes are not valid {}",
     "The member holds bytes that its encoding does not define, so its text is unknown.",
     "A Latin-1 member is read with source.encoding: utf-8.",
     "Set source.encoding to the member's real encoding, or download it again."},
    {Code::UnmappableCharacter, "unmappable-character", Error, "{} has no character U+{:04X}",
     "The target encoding lacks a character of the member. No substitute is ever written.",
     "A euro sign is to be written as iso-8859-1.", "Set target.encoding to one that has it, such as utf-8."},
    {Code::BadRecords, "bad-records", Error, "{}", "The file cannot be cut into lines or records with certainty.",
     "A file of 570 bytes has no line ends, and 570 is no multiple of 80.",
     "Set source.records and source.record_length, or download the member again."},
    {Code::ControlCharacter, "control-character", Error, "the control character U+{:04X} stands inside a record",
     "A record holds a byte that a text file would take for a line end or a tab.",
     "X'25' was typed into a literal with a hex editor on the host.",
     "Write the literal in hexadecimal notation on the host; if the file is text, set source.records: lines."},
    {Code::EncodingGuessed, "encoding-guessed", Warning,
     "source.encoding is not set, and this character depends on the guess ({})",
     "Nothing in a file names its code page, and pages differ in characters such as $ # @ [ ] ! and accented letters.",
     "Byte 4A is a cent sign in ibm-037 and an A with umlaut in ibm-273.",
     "Set source.encoding to the code page of the host."},
    {Code::AmbiguousColumns, "ambiguous-columns", Error, "counting {} and counting {} give different programs",
     "The member has characters of several bytes, the place of the margin depends on what a column counts, and "
     "nothing in the member decides.",
     "       DISPLAY \"CAF\xC3\x89\n      -    \"X\".", "Set source.columns to bytes, characters or width."},
    {Code::LiteralLength, "literal-length", Warning, "this literal had {} bytes and has {} in {}",
     "The target encoding spends another number of bytes on the literal, so it may no longer fit its data item.",
     "       01 CITY PIC X(4) VALUE \"K\xC3\x96LN\".",
     "Check the size of the data item, or choose a single-byte target.encoding."},
    {Code::OddSpace, "odd-space", Warning, "a {} outside a literal is read as a blank",
     "A no-break space, full-width space or form feed separates words. Compilers differ on it.",
     "Code was pasted from a web page.", "Replace it with an ordinary space in the source."},

    {Code::AmbiguousFormat, "ambiguous-format", Error, "cannot tell the reference format: {}",
     "The member fits more than one reference format, and they give different programs.",
     "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. P.\nMOVE A TO B.",
     "Set source.format for this member, under overrides if the others differ."},
    {Code::UnknownIndicator, "unknown-indicator", Error, "'{}' is not an indicator",
     "The indicator area takes a space, *, /, D, - or $.", "      Q    DISPLAY \"A\".",
     "Correct the line. If your site switches lines off with this letter, add it to source.comment_indicators; if "
     "the member is not in fixed form, set source.format."},
    {Code::UnclosedLiteral, "unclosed-literal", Error, "this literal is neither closed nor continued",
     "A literal that is open at the end of a line must be continued on the next line of program text.",
     "           DISPLAY \"OPEN\n           STOP RUN.",
     "Close or continue the literal. If the line runs past the margin, set source.format or source.right_margin."},
    {Code::ContinuationQuote, "continuation-quote", Error, "the continuation must start with {}",
     "A continued literal resumes after the quotation symbol that opened it.",
     "           DISPLAY \"AB\n      -    'CD'.", "Start the continuation with the literal's own quotation symbol."},
    {Code::MixedContinuation, "mixed-continuation", Error, "fixed and floating continuation are mixed",
     "One literal uses one form of continuation, and a hyphen line carries no floating continuation.",
     "           DISPLAY \"AB\n      -    \"CD\"-\n           \"EF\".", "Use one form for the whole literal."},
    {Code::NothingToContinue, "nothing-to-continue", Error, "this line continues {}",
     "A hyphen line must follow program text; only comment and blank lines may stand between them.",
     "       >>DEFINE A AS 1\n      -    MOVE A TO B.", "Remove the hyphen, or move what stands between the parts."},
    {Code::SplitSeparator, "split-separator", Error, "{} is split over two lines",
     "Floating indicators, == and :: must stand whole on one line.", "           REPLACE =\n      -    =A== BY ==B==.",
     "Put both characters on one line."},
    {Code::CommentNeedsSpace, "comment-needs-space", Error, "*> needs a space before it",
     "After program text, the floating comment indicator must follow a space.", "           MOVE A TO B*> why",
     "Insert a space before *>."},
    {Code::MisplacedDebugging, "misplaced-debugging", Error, "{}",
     ">>D must be the first text of a line that has no D or - indicator, and all parts of a literal must be "
     "debugging lines or none.",
     "      D    >>D DISPLAY \"A\".", "Mark the line as a debugging line once, at its start."},
    {Code::BadDirective, "bad-directive", Error, "{}",
     "A directive stands alone on its line. The SOURCE directive reads >>SOURCE [FORMAT] [IS] FIXED | FREE "
     "[STARTING IN COLUMN n], with n from 1 to 10.",
     "       >>SOURCE FORMAT IS FREE STARTING IN COLUMN 11", "Correct the directive."},
    {Code::ConditionalSource, "conditional-source", Error, "the reference format changes inside a conditional branch",
     "The compiler skips a SOURCE directive in a branch that is off, so the lines after it have two readings.",
     "       >>IF A IS DEFINED\n       >>SOURCE FREE\n>>END-IF", "Switch back before the branch ends."},
    {Code::AmbiguousEntry, "ambiguous-entry", Error, "{} may start a comment-entry or a paragraph",
     "A copybook does not show the division it is copied into.", "       REMARKS.\n           DISPLAY \"A\".",
     "Rename the paragraph, or turn the comment-entry into comment lines."},
    {Code::EntryLookalike, "entry-lookalike", Warning, "{} is read as a paragraph name here",
     "Outside an identification division this is code, but some compilers skip the paragraph in fixed form and "
     "compile it in free form.",
     "       PROCEDURE DIVISION.\n       REMARKS.\n           DISPLAY \"A\".",
     "Rename the paragraph, or turn it into comment lines if it was never meant to run."},
    {Code::NationalContinuation, "national-continuation", Note, "a national literal is continued in the fixed way",
     "The standard continues a national literal with the floating indicator only; compilers take both.",
     "           MOVE N\"AB\n      -    \"CD\" TO W.", "Nothing: the literal keeps its value."},
    {Code::ContinuedDebugging, "continued-debugging", Warning, "this line continues a debugging line",
     "The whole logical line is read as a debugging line. With debugging off, some compilers join the "
     "continuation to the line before instead.",
     "      D    DISPLAY \"AB\n      -    \"CD\".", "Check that all of the statement is meant for debugging only."},
    {Code::LongFreeLine, "long-free-line", Warning, "this free-form line has {} characters",
     "A free-form line holds at most 255 characters; a compiler may cut the rest.",
     "A generated line of 600 characters.", "Break the line."},
    {Code::Column1Asterisk, "column-1-asterisk", Warning, "this line has an asterisk in column 1 and is read as code",
     "The sequence area does not count, but some compilers take such a line for a comment.",
     "*          DISPLAY \"OFF\".", "If it is a comment to your compiler, set source.vendor_comments: [column-1]."},
    {Code::TextPastMargin, "text-past-margin", Warning,
     "text past column {} was never compiled; it is kept as a comment",
     "What stands right of the margin looks like code that overflowed.",
     "A statement's final period stands in column 73.",
     "Check what was meant. If your compiler reads past the margin, set source.format or source.right_margin."},
    {Code::TurnInsideStatement, "turn-inside-statement", Note, "this TURN applies from the next statement on",
     "A TURN directive inside a statement does not affect that statement.",
     "           COMPUTE N = 2\n           >>TURN EC-SIZE CHECKING ON\n             * 3.",
     "Nothing: the directive keeps its place."},
    {Code::OptionCard, "option-card", Warning, "this option card becomes a comment",
     "CBL and PROCESS cards set options of the host's compiler. Free-form compilers reject or ignore them.",
     "CBL APOST,TRUNC(BIN)", "Give the same options to your new build. --to fixed restores the card."},
    {Code::ListingStatement, "listing-statement", Note, "this listing statement becomes a comment",
     "EJECT, SKIP1 to SKIP3, TITLE, *CBL and *CONTROL shape the listing only, and not all compilers take them.",
     "           EJECT.", "Nothing. --to fixed restores the statement."},
    {Code::LibraryInclude, "library-include", Warning, "this library statement keeps its columns",
     "Librarian and Panvalet expand it before the compiler runs, and insert text whose form cobfree cannot know.",
     "-INC PAYROLL1", "Replace it with COPY, or make sure that the included member is converted too."},
    {Code::Precompiler, "precompiler", Warning, "EXEC {} needs a precompiler, and most read fixed form only",
     "Embedded SQL, CICS and DLI are translated before the compiler runs.", "           EXEC SQL COMMIT END-EXEC.",
     "Check that your precompiler takes free form; else exclude the member, or build it through --to fixed."},
    {Code::Basis, "basis", Error, "{}",
     "A BASIS member edits another member by its sequence numbers, which conversion drops.",
     "       BASIS PAYROLL\n       DELETE 000100-000200", "Apply the edits on the host, and convert the result."},

    {Code::FixedIsland, "fixed-island", Note, "these lines stay in fixed form: {}",
     "The target cannot say this in free form, or the copybook is not known to be converted and would be misread.",
     "           COPY SQLCA.",
     "For a copybook: add it to the run, or list it in members.free_copybooks if it is in free form."},
    {Code::LiteralJoined, "literal-joined", Note, "this literal is joined, since in pieces {}",
     "The continuation style of the profile would change the meaning here.",
     "           MOVE ALL \"AB\n      -    \"C\" TO W.", "Nothing: the literal keeps its value."},
    {Code::CannotExpress, "cannot-express", Error, "this cannot be written in the target form: {}",
     "No layout that the target takes says the same.", "A copybook's first word is the picture string $$9.",
     "Rewrite the statement in the source, or exclude the member."},
    {Code::DebuggingNeeded, "debugging-needed", Error, "this debugging line may be live: {}",
     "The conditional and comment styles do not obey WITH DEBUGGING MODE, and the member alone does not show "
     "that the line is always live.",
     "A copybook with D lines is copied by a program WITH DEBUGGING MODE.",
     "Set target.debugging: floating for this member, or remove the clause."},
    {Code::DebuggingLive, "debugging-live", Note, "WITH DEBUGGING MODE made the debugging lines live: they become code",
     "The conditional and comment styles would switch these lines off.",
     "       SOURCE-COMPUTER. X WITH DEBUGGING MODE.",
     "Remove the clause before converting if the lines should be off."},
    {Code::DirectiveNeeded, "directive-needed", Note, "a SOURCE directive is written although the profile says none",
     "Without it the result could be taken for another reference format.",
     "A copybook whose only line is indented by eight spaces.", "Nothing: the directive agrees with the build's flag."},
    {Code::CopybookStaysFree, "copybook-stays-free", Error, "{} stays in free form and has no SOURCE directive",
     "The copybook is read in the format of its caller, which conversion would change.",
     "--to fixed, with the copybook excluded.", "Convert the copybook too, or give it a SOURCE directive in column 8."},

    {Code::ProgramDiffers, "program-differs", Error, "the program differs: {}",
     "The two texts do not have the same words, directives and debugging lines.",
     "DISPLAY \"A B\" became DISPLAY \"A  B\".",
     "After verify, correct the converted member. After convert this is a fault of cobfree: please report it."},
    {Code::CommentLost, "comment-lost", Error, "a comment is lost or changed: {}",
     "The program is the same, but a comment of the original is not in its place among the others.",
     "A comment line was deleted.", "Restore the comment, or pass --accept-lost-comments to verify."},
    {Code::IdLost, "id-lost", Error, "an amendment ID is lost or changed: {}",
     "The program is the same, but its amendment IDs are not.", "Columns 1-6 were cut off.",
     "Restore the ID, or pass --accept-lost-comments to verify."},
    {Code::CompilerTrap, "compiler-trap", Error, "the target compiler would misread this: {}",
     "The text is the same by the standard, but not to the compiler that the profile describes.",
     "A free-form line has $ in column 7.", "Move or join the text, or choose the profile of your compiler."},
    {Code::MissingMember, "missing-member", Error, "this member is missing from {}",
     "A member is on one side of verify only.", "A converter skipped a copybook.",
     "Convert it, or remove it from the other side."},
    {Code::FileDiffers, "file-differs", Error, "this file is not COBOL, and differs from its counterpart",
     "What is not converted must pass through byte for byte.", "A converter cut the first six columns off a JCL job.",
     "Copy the file again, or leave it out with --exclude."},
    {Code::CompilerDisagrees, "compiler-disagrees", Error, "the compiler reads the two texts differently: {}",
     "The compiler's preprocessor gives other words for the converted text, or a program stopped compiling.",
     "The compiler misreads the original, and reads the result as the standard does.",
     "Look at the words named. Adjust compiler.arguments if the compiler needs a dialect."},
    {Code::NotCrossChecked, "not-cross-checked", Note, "the compiler cannot read the original: {}",
     "There is no second opinion on this member; cobfree's own verification still holds.",
     "A copybook is missing, or the member starts with a CBL card.",
     "Add the missing copybooks, or set compiler.arguments."},
    {Code::RoundTrip, "round-trip", Error, "the way back fails: {}",
     "--round-trip could not take the result back to fixed form with the same meaning.",
     "A debugging line holds a hexadecimal literal that is longer than a card.",
     "Rewrite the statement, or convert without --round-trip."},

    {Code::LooksLikeCobol, "looks-like-cobol", Warning, "this file looks like COBOL, but is skipped: {}",
     "The suffix, the content and the profile do not agree on what the file is.", "PAYROLL.bak holds a program.",
     "List it in members.include to convert it, or in members.exclude to leave it."},
    {Code::BadDeck, "bad-deck", Error, "this deck cannot be split: {}",
     "A deck must consist of whole members with distinct, plain names.", "./ CHANGE NAME=PAYROLL",
     "Unload the library again, or download its members one by one."},
    {Code::DeckStatement, "deck-statement", Warning, "a ./ {} statement of the deck is not carried out",
     "Aliases and renumbering have no counterpart in a folder.", "./ ALIAS NAME=OLDNAME",
     "Copy the member under its alias if programs use that name."},
    {Code::Unreadable, "unreadable", Error, "cannot read this: {}",
     "The file or folder could not be opened or read, so nothing was written for it.",
     "It belongs to another user, or is a link to nothing.", "Correct the permissions or the link, and run again."},
    {Code::NotAFile, "not-a-file", Warning, "this is {}, and is left out",
     "Only regular files and folders can be members.", "A named pipe lies in the source folder.",
     "Remove it, or exclude it."},
    {Code::NameClash, "name-clash", Error, "the output name is already taken by {}",
     "Two sources would be written to one place, so the later one is not written.",
     "A deck LIB.txt lies beside a folder LIB with the same member.", "Rename one of them."},
    {Code::OutputConflict, "output-conflict", Error, "the output is left alone: {}",
     "cobfree replaces only what it wrote itself and nobody has edited since.",
     "Someone corrected the converted member by hand.", "Carry the edit over to the source, then pass --force."},
    {Code::WriteFailed, "write-failed", Error, "cannot write the output: {}",
     "The file system refused a step. The old file, if any, is whole.", "The disk is full.",
     "Remove the cause and run again."},
    {Code::OutOfDate, "out-of-date", Error, "{}", "--check found that a run would change something.",
     "A member was downloaded again after the last run.", "Run convert without --check."},
    {Code::StaleOutput, "stale-output", Warning, "the source is gone, but the output stays: {}",
     "--prune removes only unedited outputs, and only after a complete, non-empty walk of the source.",
     "The download failed and left an empty folder.", "Remove the file by hand if it is no longer wanted."},
    {Code::BadProfile, "bad-profile", Error, "{}",
     "A profile or --set has an unknown key, a wrong value, or a combination that cannot work.",
     "target:\n  continuaton: join", "Correct it; `cobfree profile show` lists every key."},
});

consteval bool inOrderOfCodes() {
  for (std::size_t i = 0; i < kCatalogue.size(); ++i) {
    if (static_cast<std::size_t>(kCatalogue.at(i).code) != i) return false;
  }
  return kCatalogue.back().code == Code::BadProfile;
}
static_assert(inOrderOfCodes());

}  // namespace

std::span<const CodeInfo> catalogue() { return kCatalogue; }

const CodeInfo& describe(Code code) { return kCatalogue.at(static_cast<std::size_t>(code)); }

std::optional<Code> codeNamed(std::string_view name) {
  for (const CodeInfo& info : kCatalogue) {
    if (info.name == name) return info.code;
  }
  return std::nullopt;
}

std::string_view nameOf(Severity severity) {
  constexpr std::array<std::string_view, 3> kNames{"note", "warning", "error"};
  return kNames.at(static_cast<std::size_t>(severity));
}

}  // namespace cobfree
