#include "base/diagnostics/code.h"

#include <array>

namespace cobfree {
namespace {

using enum Severity;

constexpr auto kCatalogue = std::to_array<CodeInfo>({
    {Code::LimitExceeded, "limit-exceeded", Error, "{}",
     "A COBOL member is larger than 256 MiB, has more than 16 million lines or does not fit the memory, or folders "
     "nest deeper than 64 levels.",
     "A generated program has 300 MiB.", "Split it, or move it out of the source folder."},
    {Code::InvalidBytes, "invalid-bytes", Error, "these bytes are not valid {}",
     "The member holds bytes that its encoding does not define, so its text is unknown.",
     "A Latin-1 member is read with source.encoding: utf-8.",
     "Set source.encoding to the member's real encoding, or download it again."},
    {Code::UnmappableCharacter, "unmappable-character", Error, "{} has no character U+{:04X}",
     "The target encoding lacks a character of the member. No substitute is ever written.",
     "A euro sign is to be written as iso-8859-1.",
     "Replace the character in the source, or set target.encoding to one that has it and that your compiler reads."},
    {Code::BadRecords, "bad-records", Error, "{}", "The file cannot be cut into lines or records with certainty.",
     "A file of 570 bytes has no line ends, and 570 is no multiple of 80.",
     "Set source.records and source.record_length, or download the member again."},
    {Code::ControlCharacter, "control-character", Error, "the control character U+{:04X} stands inside a record",
     "A record holds a byte that means a line end or a tab in a text file, so the member cannot be written as lines.",
     "X'25' was typed into a literal with a hex editor on the host.",
     "Write the literal in hexadecimal notation on the host; if the file is text, set source.records: lines."},
    {Code::EncodingGuessed, "encoding-guessed", Warning,
     "this character depends on the code page, which cobfree had to guess ({})",
     "A file does not name its code page. Code pages differ in characters such as $ # @ [ ] ! and in accented letters, "
     "and a comment or a name of this member has one of them.",
     "Byte 4A is a cent sign in ibm-037 and an A with umlaut in ibm-273.",
     "Set source.encoding to the code page of the host."},
    {Code::AmbiguousEncoding, "ambiguous-encoding", Error, "this literal depends on the code page, which is not named",
     "A file does not name its code page, and the literal has a character in which the pages differ. A guess could "
     "change its value.",
     "Byte E0 is a backslash in ibm-037 and an O with umlaut in ibm-273.",
     "Set source.encoding to the code page of the host."},
    {Code::AmbiguousColumns, "ambiguous-columns", Error, "counting {} and counting {} give different programs",
     "The member has characters that take several bytes. Column 72 lies in another place if the compiler counts bytes "
     "than if it counts characters, and the member makes sense both ways.",
     "       DISPLAY \"CAF\xC3\x89\n      -    \"X\".",
     "Set source.columns to what your compiler counts: bytes, characters or width. Choose characters for a text "
     "download from the host, and bytes if GnuCOBOL compiles the member today."},
    {Code::LiteralLength, "literal-length", Warning, "this literal had {} bytes and has {} in {}",
     "The target encoding spends another number of bytes on the literal, so it may no longer fit its data item.",
     "       01 CITY PIC X(4) VALUE \"K\xC3\x96LN\".",
     "Check the size of the data item, or choose a single-byte target.encoding."},
    {Code::OddSpace, "odd-space", Warning, "a {} outside a literal is read as a blank",
     "The line has a character that looks like a blank but is none: a no-break space, a full-width space, or a control "
     "character such as a 5250 colour byte. Some compilers reject it.",
     "Code was pasted from a web page.", "Replace it with an ordinary space in the source."},
    {Code::HostByte, "host-byte", Warning,
     "this literal holds the control character U+{:04X}, whose byte changes with the encoding",
     "A raw byte was typed into a literal on the host. Transcoding keeps the character, but the program may rely on "
     "the byte.",
     "X'30' stands between the quotes of an EBCDIC member.",
     "Write the literal in hexadecimal notation if its byte matters."},

    {Code::AmbiguousFormat, "ambiguous-format", Error, "cannot tell how to read this: {}",
     "The member makes sense in more than one layout, such as with margin 72 and with margin 250, and they give "
     "different programs. Or some of its lines need one format and some another.",
     "       IDENTIFICATION DIVISION.\n       PROGRAM-ID. P.\nMOVE A TO B.",
     "Set source.format, or the keys that the message names, to what your compiler uses. Put them under overrides if "
     "they hold for this member only."},
    {Code::ReadingChosen, "reading-chosen", Note, "read with {}, since {}",
     "The member is not read as standard cards, with text in columns 8-72 and tab stops every 8 columns. Either it "
     "makes no sense that way, or the members that copy it are read in another way.",
     "With tab stops every 8 columns, the margin cuts a picture in two.",
     "If your compiler reads the member so too, put these keys into the profile; scan --suggest-profile drafts that."},
    {Code::MarginCutsText, "margin-cuts-text", Error, "{}",
     "Program text runs past the right margin, and the statement makes no sense without it. A wider margin does not "
     "fit the rest of the member either.",
     "A name crosses column 72, while other lines have tags in columns 73-80.",
     "Set source.right_margin or source.tab_width to what your compiler uses. If they are right, break the line."},
    {Code::HeaderInEntry, "header-in-entry", Error,
     "this header stands in area B, so it would be a part of the comment-entry above",
     "A comment-entry runs up to the next word in area A, and here it would swallow the program.",
     "       AUTHOR. STOCK TEAM.\n           PROCEDURE DIVISION.",
     "Set source.tab_width or source.format to what your compiler uses. If they are right, move the header to area A."},
    {Code::SuspectText, "suspect-text", Warning, "{}",
     "cobfree cannot follow this place as COBOL. It may be a mistake, or a statement of a dialect that cobfree does "
     "not know. A conversion keeps the words as they stand.",
     "           COMPUTE A = (B + 1.",
     "Correct the line if it is a mistake. If the statement is your site's own, list its first word in "
     "source.statements."},
    {Code::Dialect, "dialect", Note, "cobfree does not know this syntax, and keeps its words as they stand: {}{}",
     "cobfree cannot follow some places of the member, but a wrong margin, format or tab width cannot be the cause. "
     "They are probably statements of your compiler or your site, or else mistakes. With --strict this is an error.",
     "           #FETCH BIN BIN-KEY",
     "Check that the member compiles today. For statements of your site's own, set source.statements."},
    {Code::NotUnderstood, "not-understood", Error, "{}",
     "The member makes no sense as COBOL in any layout that cobfree knows, so cobfree cannot tell its code from its "
     "comments and margins.",
     "Every line was moved right by two columns, so that the comments stand among the code.",
     "If the member compiles today, set the keys under source that describe its layout, or report the statement. If it "
     "is not used, list it in members.exclude."},
    {Code::RestsOnAssumption, "rests-on-assumption", Error, "the member can be converted only by assuming `{}`",
     "--no-assumptions allows no guess, and neither the profile nor the member says which value of this key your "
     "compiler uses.",
     "*          DISPLAY \"OFF\".", "Set the key in the profile, to the value that holds for your compiler."},
    {Code::HostLine, "host-line", Error, "{}",
     "The line is an instruction to the compiler or the library system of another host. It decides what is compiled, "
     "or cobfree does not know it, so turning it into a comment could change the program.",
     "?IF 1", "Resolve it in the source: keep or delete the lines that it governs, or make it a comment."},
    {Code::VariableMargin, "variable-margin", Error, "{} depends on where variable format ends",
     "After >>SOURCE, GnuCOBOL 3.1 ends variable format at column 500; GnuCOBOL 3.2 and Micro Focus end it at 250.",
     "A literal is continued in variable format, and so is filled with blanks up to the margin.",
     "Set source.variable_margin to 250 or 500."},
    {Code::UnknownIndicator, "unknown-indicator", Error, "'{}' is not an indicator",
     "Column 7 of a card may hold only a blank, *, /, D, - or $.", "      Q    DISPLAY \"A\".",
     "If the member is not in fixed form, set source.format. If your site switches lines off with this letter, add it "
     "to source.comment_indicators. A digit there is mostly a number of eight digits, which UNNUM removes in ISPF. "
     "Otherwise correct the line."},
    {Code::UnclosedLiteral, "unclosed-literal", Error, "this literal is neither closed nor continued",
     "A literal that is open at the end of a line must be continued on the next line of program text.",
     "           DISPLAY \"OPEN\n           STOP RUN.",
     "If your compiler reads past the margin, set source.format or source.right_margin. Otherwise close or continue "
     "the literal."},
    {Code::ContinuationQuote, "continuation-quote", Error, "the continuation must start with {}",
     "A continued literal resumes after the quotation symbol that opened it.",
     "           DISPLAY \"AB\n      -    'CD'.",
     "If the member compiles today, check source.format and source.tab_width. Otherwise start the continuation with "
     "the literal's own quotation symbol."},
    {Code::MixedContinuation, "mixed-continuation", Error, "fixed and floating continuation are mixed",
     "One literal uses one form of continuation, and a hyphen line carries no floating continuation.",
     "           DISPLAY \"AB\n      -    \"CD\"-\n           \"EF\".", "Use one form for the whole literal."},
    {Code::NothingToContinue, "nothing-to-continue", Error, "this line continues {}",
     "A hyphen line must follow program text; only comment and blank lines may stand between them.",
     "       >>DEFINE A AS 1\n      -    MOVE A TO B.",
     "If the hyphen is not meant to be in column 7, check source.format and source.tab_width. Otherwise remove it, or "
     "move what stands between the parts."},
    {Code::SplitSeparator, "split-separator", Error, "{} is split over two lines",
     "The two characters of *>, ==, :: and their like must stand together on one line.",
     "           REPLACE =\n      -    =A== BY ==B==.", "Put both characters on one line."},
    {Code::CommentNeedsSpace, "comment-needs-space", Error, "*> needs a space before it",
     "After program text, the floating comment indicator must follow a space.", "           MOVE A TO B*> why",
     "Insert a space before *>."},
    {Code::MisplacedDebugging, "misplaced-debugging", Error, "{}",
     ">>D must be the first text of a line that has no D or - indicator, and all parts of a literal must be debugging "
     "lines or none.",
     "      D    >>D DISPLAY \"A\".", "Mark the line as a debugging line once, at its start."},
    {Code::BadDirective, "bad-directive", Error, "{}",
     "A directive stands alone on its line. The SOURCE directive reads >>SOURCE [FORMAT] [IS] FIXED | FREE [STARTING "
     "IN COLUMN n], with n from 1 to 10.",
     "       >>SOURCE FORMAT IS FREE STARTING IN COLUMN 11", "Correct the directive."},
    {Code::ConditionalSource, "conditional-source", Error, "the reference format changes inside a conditional branch",
     "A SOURCE directive stands inside >>IF. The compiler obeys it only if that branch is on, so the format of the "
     "lines after the branch is not known.",
     "       >>IF A IS DEFINED\n       >>SOURCE FREE\n>>END-IF",
     "Add a SOURCE directive that switches back before the branch ends."},
    {Code::AmbiguousEntry, "ambiguous-entry", Error, "{} may start a comment-entry or a paragraph",
     "In the identification division this word starts a comment-entry, and in the procedure division it names a "
     "paragraph. A copybook does not show which division it is copied into.",
     "       REMARKS.\n           DISPLAY \"A\".",
     "Rename the paragraph, or turn the comment-entry into comment lines."},
    {Code::EntryLookalike, "entry-lookalike", Warning, "{} is read as a paragraph name here",
     "In the procedure division this is code, but some compilers skip the paragraph in fixed form and compile it in "
     "free form. So the member keeps its areas, in dual form.",
     "       PROCEDURE DIVISION.\n       REMARKS.\n           DISPLAY \"A\".",
     "Rename the paragraph, or turn it into comment lines if it was never meant to run."},
    {Code::NationalContinuation, "national-continuation", Note,
     "this national literal is continued with a hyphen in column 7",
     "The standard continues a national literal with the floating indicator only; compilers take both.",
     "           MOVE N\"AB\n      -    \"CD\" TO W.", "The literal keeps its value, so it can stay as it is."},
    {Code::ContinuedDebugging, "continued-debugging", Error, "this line continues a debugging line",
     "With debugging on, the hyphen line continues the debugging line. With debugging off, compilers join it to the "
     "code before that. Free form can say only one of the two.",
     "           DISPLAY 1\n      D    DISPLAY 2\n      -    3", "Write the word on one line."},
    {Code::BrokenDebugging, "broken-debugging", Warning,
     "this debugging line leaves a literal open; it becomes a comment",
     "The member can only have been compiled with its debugging lines off.", "      D    DISPLAY 'TRACE' '",
     "Correct the line in the source if you want to switch it on."},
    {Code::FusedWords, "fused-words", Warning, "the hyphen in column 7 joins two words into one, {}",
     "A continuation line puts its first character right after the last one of the line before, with no blank. The "
     "result keeps that.",
     "           MOVE 42\n      -    TO N.", "Remove the hyphen if two words were meant."},
    {Code::MissingPeriod, "missing-period", Warning, "no period stands before {}, which is in area A",
     "Some compilers supply a missing period before a word in area A. Free form has no areas, so the member and those "
     "that are compiled with it keep theirs, in dual form.",
     "           DISPLAY \"A\"\n       NEXT-STEP.",
     "Add the period in the source, and the member can become free form."},
    {Code::LongFreeLine, "long-free-line", Warning, "this free-form line has {} characters",
     "A free-form line holds at most 255 characters; a compiler may cut the rest.",
     "A generated line of 600 characters.", "Break the line."},
    {Code::TextPastMargin, "text-past-margin", Warning,
     "the compiler ignores this text past column {}, although it looks like code",
     "The statement would make sense with the text that stands right of the margin, so that may have been meant as "
     "code. A conversion keeps it as a comment.",
     "A statement's final period stands in column 73.",
     "If it was meant as code, move it to a line of its own. If your compiler reads past the margin, set "
     "source.right_margin or source.format."},
    {Code::TurnInsideStatement, "turn-inside-statement", Note, "this TURN applies from the next statement on",
     "A TURN directive inside a statement does not affect that statement.",
     "           COMPUTE N = 2\n           >>TURN EC-SIZE CHECKING ON\n             * 3.",
     "The directive keeps its place. If it is meant for this statement, move it before that."},
    {Code::DebugLine, "debug-line", Note, "DEBUG-LINE holds a line number, and the result has other ones",
     "The directive and joined lines move the statements, and the sequence numbers are gone.",
     "           DISPLAY DEBUG-LINE.",
     "If something reads that number, such as a test, update it. `cobfree locate` maps the lines."},
    {Code::OptionCard, "option-card", Warning, "this option card becomes a comment",
     "CBL, PROCESS, @OPTIONS and NonStop's ? lines set options of the host's compiler, and header cards belong to its "
     "library. Other compilers reject or ignore them.",
     "CBL APOST,TRUNC(BIN)", "Give the same options to your new build. --to fixed restores the card."},
    {Code::ListingStatement, "listing-statement", Note, "this listing statement becomes a comment",
     "EJECT, SKIP1 to SKIP3, TITLE, *CBL and *CONTROL shape the listing only, and not all compilers take them.",
     "           EJECT.", "If you go back to the host, --to fixed restores the statement."},
    {Code::LibraryInclude, "library-include", Warning,
     "this library statement is left in its columns, and may bring in fixed form",
     "Librarian and Panvalet expand it before the compiler runs, and insert text whose form cobfree cannot know.",
     "-INC PAYROLL1",
     "Unless the included member is converted too, set target.exec_blocks to dual, which is the default."},
    {Code::Precompiler, "precompiler", Warning, "{} needs a precompiler, and most read fixed form only",
     "An EXEC block, such as SQL or CICS, or a statement of IDMS is translated before the compiler runs.",
     "           EXEC SQL COMMIT END-EXEC.",
     "Unless your precompiler takes free form, set target.exec_blocks to dual, which is the default."},
    {Code::LeftFixed, "left-fixed", Note, "this member is left as it is, since {}",
     "The profile says target.exec_blocks: fixed, so that precompilers read what they read before.",
     "           EXEC SQL COMMIT END-EXEC.", "To convert it too, set target.exec_blocks: dual."},
    {Code::NotDual, "not-dual", Warning, "this member is left as it is: it needs dual form, since {}, but {}",
     "Free form would break the member's build, and dual form cannot say this line. The member builds as it did.",
     "A member with EXEC SQL has a literal that is longer than a card, and precompilers take no &.",
     "To have the member converted, change this line in the source."},
    {Code::Basis, "basis", Error, "{}",
     "A BASIS member edits another member by its sequence numbers, which conversion drops.",
     "       BASIS PAYROLL\n       DELETE 000100-000200", "Apply the edits on the host, and convert the result."},

    {Code::FixedIsland, "fixed-island", Note, "these lines stay in {} form: {}",
     "A few lines stay in fixed form, between two directives. Mostly they are a COPY of a copybook that was not "
     "converted, which the compiler would otherwise read as free form.",
     "           COPY SQLCA.",
     "The result compiles as it is. To be rid of an island around a COPY, add its copybook to the run or to -I."},
    {Code::LiteralJoined, "literal-joined", Note, "this literal is joined, since in pieces {}",
     "The continuation style of the profile would change the meaning here.",
     "           MOVE ALL \"AB\n      -    \"C\" TO W.",
     "The literal keeps its value. To have it in pieces all the same, split it in the source."},
    {Code::CannotExpress, "cannot-express", Error, "this cannot be written in the target form: {}",
     "There is no way to write this text in the target form so that the target compiler reads the same program.",
     "A copybook's first word is the picture string $$9.",
     "Change this text in the source, choose another target form for the member, or exclude it."},
    {Code::DebuggingNeeded, "debugging-needed", Error, "this debugging line may be switched on today: {}",
     "Under target.debugging: conditional or comment, WITH DEBUGGING MODE no longer switches the line on. cobfree "
     "cannot make it plain code either, since it may be off in some programs.",
     "A copybook with D lines is copied by a program WITH DEBUGGING MODE.",
     "Set target.debugging: floating for this member, or remove the clause."},
    {Code::DebuggingLive, "debugging-live", Note,
     "WITH DEBUGGING MODE switches the debugging lines on, so they become plain code",
     "The conditional and comment styles would switch these lines off.",
     "       SOURCE-COMPUTER. X WITH DEBUGGING MODE.",
     "Remove the clause before converting if the lines should be off."},
    {Code::DirectiveNeeded, "directive-needed", Note, "a SOURCE directive is written although the profile says none",
     "Without it the result could be taken for another reference format.",
     "A copybook whose only line is indented by eight spaces.",
     "Keep the directive: it agrees with the flag of your build."},
    {Code::CopybookStaysFree, "copybook-stays-free", Error,
     "the copybook {} is not converted, is not in fixed form, and has no SOURCE directive",
     "Such a copybook is read in the format of the member that copies it. Converting that member would make the "
     "compiler misread the copybook.",
     "--to fixed, with the copybook excluded.", "Convert the copybook too, or give it a SOURCE directive in column 8."},
    {Code::CallerStays, "caller-stays", Error, "this member is left as it is, since {}",
     "A member that copies or includes this one is not converted, and its compiler or precompiler could not read the "
     "converted copybook.",
     "A program is excluded, and its precompiler includes this copybook.",
     "Deal with the member that is named, and run again. Until then the tree builds as it is."},
    {Code::UnknownLibrary, "unknown-library", Warning,
     "the source has no folder for the library {}, so the copybook {} is taken to be unconverted",
     "The COPY names a library, and no folder of the run has that name. A copybook of the same name elsewhere may be "
     "another one.",
     "           COPY REC OF VENDOR.", "Add the library to the run, or name its folder with -I."},

    {Code::StatementInAreaA, "statement-in-area-a", Warning,
     "this statement starts in area A, which the compiler rejects; it is moved to column 12",
     "The compiler of the profile takes statements in area B only.", "        DISPLAY \"HI\".",
     "Check that it was not meant as a paragraph name."},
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
     "The line is right by the COBOL standard, but the compiler that the profile describes is known to read it "
     "wrongly.",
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
    {Code::NotCrossChecked, "not-cross-checked", Note, "the compiler could not check this member: {}",
     "There is no second opinion on this member; cobfree's own verification still holds.",
     "A copybook is missing, or the member starts with a CBL card.",
     "If a copybook is missing, name its folder with -I. If the compiler needs a dialect, set compiler.arguments."},
    {Code::NothingCrossChecked, "nothing-cross-checked", Error, "the compiler could check none of the {}",
     "A cross-check that checked nothing says nothing about the conversion.",
     "compiler.arguments has a flag that the compiler does not know.",
     "See the not-cross-checked notes, and add the missing copybooks or correct compiler.arguments."},
    {Code::RoundTrip, "round-trip", Error, "the way back fails: {}",
     "--round-trip could not take the result back to fixed form with the same meaning.",
     "A debugging line holds a hexadecimal literal that is too long for one line.",
     "Rewrite the statement, or convert without --round-trip."},

    {Code::UnreadableEdit, "unreadable-edit", Error, "this line cannot be read: {}",
     "A line does not fit the form of its member. Mostly it is a card that was pasted into free form, so that its "
     "sequence number, indicator or tag would be compiled as code.",
     "000100     MOVE A TO B.", "Correct the line. `cobfree convert -` turns pasted cards into free form."},
    {Code::MergeFailed, "merge-failed", Error, "the merged text failed its check: {}",
     "The edits of the two sides are in different lines, but the text that has both is not a sound program.",
     "One side opens an EXEC block around lines that the other side adds.",
     "Merge by hand: `cobfree diff` shows the edits of each side."},
    {Code::MergeConflict, "merge-conflict", Error, "{}",
     "The host and the converted tree have changed the same statement. Or the output was edited before the first run "
     "with --merge, so that cobfree cannot tell whose changes are whose.",
     "Both sides changed one literal.",
     "Settle each place in NAME.conflict or in the output, then run `cobfree resolve OUT PATH`."},
    {Code::NoNamesake, "no-namesake", Note, "{} has no member of this name, so it is written as the profile says",
     "--like stores each member as the host stores it, and the host does not have this one yet.",
     "A new copybook was added to the converted tree.",
     "For card images in EBCDIC, set target.encoding and target.records."},
    {Code::HostChanged, "host-changed", Error, "{}",
     "The host's member has changed since the nightly job last merged it into the tree. Sending the tree's member "
     "would undo that change.",
     "Somebody changed the member on the host after the last nightly job.",
     "Run `cobfree convert HOST -o TREE --merge`, and then the upload again. If the host has removed the member, "
     "delete it in the tree or bring it back on the host."},
    {Code::NoLedger, "no-ledger", Warning,
     "cobfree has no record of this tree, so it cannot tell whether the upload undoes a change of the host",
     "Only the folder .cobfree of a converted tree says which of the host's texts it has taken in.",
     "The tree was converted in place, or copied without that folder.",
     "Look at `cobfree diff HOST TREE` before you send anything, or run the nightly job with --merge."},
    {Code::NotRecorded, "not-recorded", Warning,
     "the ledger cannot be written, so the next night will take this upload for the host's own work",
     "An upload notes in the tree's ledger what it has sent.", "The upload is made of a read-only checkout.",
     "Make the upload of a tree that you may write to, and commit its ledger afterwards."},
    {Code::MaybeMoved, "maybe-moved", Error, "{}",
     "A member is missing on one side, and another file there has its name or its PROGRAM-ID, but another text.",
     "Somebody moved a program to another folder, and edited it before the next night.",
     "Run `cobfree resolve OUT PATH --moved-to NEW` if the two are one member, and else `cobfree resolve OUT PATH "
     "--take host`."},
    {Code::OutputRestored, "output-restored", Warning,
     "{} was deleted, and is written again since the host still has it",
     "The nightly job keeps an output for every member of the host.", "Somebody deleted a program in the tree only.",
     "Delete the member on the host first."},
    {Code::CopybookMisread, "copybook-misread", Error, "{} {}",
     "A copybook without a SOURCE directive is read in the form of its caller, and this one has another form.",
     "A new free-form program copies a book that was left in fixed form.",
     "Convert the copybook, or put the COPY between `>>SOURCE FIXED` and `>>SOURCE FREE`."},
    {Code::DoesNotCompile, "does-not-compile", Error, "this program does not compile as it stands: {}",
     "With --merge and --compiler, each program that people's edits reach is compiled.",
     "The tree renamed an item, and the host added a statement with its old name.",
     "Correct the program in the tree. If the compiler needs a dialect, set compiler.arguments."},

    {Code::ConflictMarker, "conflict-marker", Error, "this line is a conflict marker",
     "A merge has left both sides of a conflict in the member, between marker lines. No compiler takes those.",
     "<<<<<<< HEAD", "Keep the lines that are right, and delete the markers."},
    {Code::DirectiveMissing, "directive-missing", Error, "this program is in free form, but {}",
     "A compiler starts to read in fixed form, and switches to free form only at a SOURCE directive that is valid "
     "there.",
     "Somebody deleted the first line of a converted program.",
     "Put `>>SOURCE FORMAT IS FREE` on the first line, after seven blanks. If your build passes a flag for free form, "
     "set target.directive: none."},
    {Code::DualFormNeeded, "dual-form-needed", Error, "this member is in free form, but needs dual form, since {}",
     "Most precompilers, and other tools that read by columns, take no free form. Some of them translate nothing and "
     "still end with status 0.",
     "Somebody added EXEC SQL to a program in free form.",
     "Run `cobfree convert --in-place` on the tree. If your precompiler reads free form, set target.exec_blocks: "
     "free."},
    {Code::MisleadingIndentation, "misleading-indentation", Note, "{}",
     "The indentation shows another structure than the compiler sees. Often a period or a terminator such as END-IF is "
     "missing or is one too many. `check` and `format` give this as a warning.",
     "           IF N = 1\n               DISPLAY \"ONE\".\n               DISPLAY \"ALWAYS\".",
     "If the indentation shows what was meant, correct the code. If the code is right, move this line to where it "
     "belongs."},
    {Code::NotFormatted, "not-formatted", Error, "this member keeps its layout, since {}",
     "The formatted text did not pass its verification, or the member is no file of its own. A conversion gives this "
     "as a note.",
     "The member lies in a deck.",
     "Put the lines that are named between `*> cobfree: off` and `*> cobfree: on`, or exclude the member."},

    {Code::LooksLikeCobol, "looks-like-cobol", Warning, "this file is skipped, since {}",
     "Its suffix or a part of its text suggests COBOL, but cobfree does not take it for a member. It is copied "
     "unchanged, and a COPY of it stays in fixed form.",
     "PAYROLL.bak holds a program.",
     "If it is COBOL that you compile, give it a suffix such as .cbl, or list it with all other members in "
     "members.include. Otherwise list it in members.exclude, which ends this warning."},
    {Code::BadDeck, "bad-deck", Error, "this deck cannot be split: {}",
     "A deck must consist of whole members with distinct, plain names.", "./ CHANGE NAME=PAYROLL",
     "Unload the library again, or download its members one by one."},
    {Code::DeckStatement, "deck-statement", Warning, "a ./ {} statement of the deck is not carried out",
     "Renumbering has no counterpart in a folder. The member keeps the numbers that it has in the deck.",
     "./ NUMBER NEW1=100,INCR=100", "If the statement changes more than sequence numbers, carry it out on the host."},
    {Code::Unreadable, "unreadable", Error, "cannot read this: {}", "The file or folder could not be opened or read.",
     "It belongs to another user, or is a link to nothing.",
     "Correct the permissions or the link, or exclude the file, and run again."},
    {Code::NotAFile, "not-a-file", Warning, "this is {}, and is left out",
     "Only regular files and folders can be members.", "A named pipe lies in the source folder.",
     "Remove it, or exclude it."},
    {Code::NameClash, "name-clash", Error, "the output name is already taken by {}",
     "Two sources would be written to one place, so the later one is not written.",
     "A deck LIB.txt lies beside a folder LIB with the same member.", "Rename one of them."},
    {Code::CaseClash, "case-clash", Warning, "this name differs from {} in letter case only",
     "On Windows and macOS the two outputs are one file, and one of them is lost in a copy or a checkout.",
     "RATE.cpy lies beside rate.cpy.", "Rename one of them."},
    {Code::OutputConflict, "output-conflict", Error, "the output is left alone: {}",
     "cobfree replaces only what it wrote itself and nobody has edited since.",
     "Someone corrected the converted member by hand.",
     "Pass --force to replace it; what it holds is then kept under .cobfree/."},
    {Code::Overwritten, "overwritten", Warning, "--force replaced this file; what it held is kept as {}",
     "The file was edited by hand, or was not written by cobfree.",
     "Someone corrected the converted member, and the next run had --force.",
     "Carry over what you still need from that copy, and then delete it."},
    {Code::WriteFailed, "write-failed", Error, "cannot write the output: {}",
     "The file system refused a step. The old file, if any, is whole.", "The disk is full.",
     "Remove the cause and run again."},
    {Code::BadBackup, "bad-backup", Error, "cannot use the backup {}: {}",
     "The original that --in-place saved is gone, cannot be read or was changed, so the member stays as it is.",
     "A clean-up job emptied .cobfree/backup.",
     "Correct the permissions, or get the original from version control or the host."},
    {Code::LimitedFileSystem, "limited-file-system", Warning, "the file system here does not let cobfree {}",
     "Network shares often lack modes, locks or the flushing of folders. The files were written all the same.",
     "OUT is on an SMB share.", "If locks are what it lacks, do not start two runs on the folder at once."},
    {Code::OutOfDate, "out-of-date", Error, "{}", "--check found that a run would change something.",
     "A member was downloaded again after the last run.", "Run the same command without --check."},
    {Code::StaleOutput, "stale-output", Warning, "the source is gone, but the output stays: {}",
     "--prune keeps an output that people have edited. It also removes nothing if a part of the source could not be "
     "read, or if the source holds no COBOL at all.",
     "The download failed and left an empty folder.",
     "Check the download. If the member is really gone, delete the output by hand."},
    {Code::MuchPruned, "much-pruned", Warning, "{} of the {} outputs were removed",
     "More than half of the sources are gone since the last run.", "The download stopped halfway.",
     "Check the download. The next complete run writes the outputs again."},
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
