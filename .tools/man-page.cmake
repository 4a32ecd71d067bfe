# Writes the man page from the command's own help.
# Usage: cmake -DPROGRAM=<the command> -DPAGE=<file> -P man-page.cmake
cmake_minimum_required(VERSION 3.20)

# Adds a section for the command with these words, and for each of its subcommands.
function(add_help)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "${PROGRAM}" "optinet" text "${help}")
  string(REPLACE "\\" "\\e" text "${text}")
  string(REPLACE "-" "\\-" text "${text}")
  string(REGEX REPLACE "\n([.'])" "\n\\\\&\\1" text "${text}")
  string(JOIN " " title optinet ${ARGN})
  file(APPEND ${PAGE} ".SS ${title}\n.nf\n${text}.fi\n")
  string(REGEX MATCH "\nSubcommands:(\n  [^\n]*)*" listing "${help}")
  string(REGEX MATCHALL "\n  [a-z-]+" subcommands "${listing}")
  foreach(subcommand IN LISTS subcommands)
    string(STRIP "${subcommand}" subcommand)
    add_help(${ARGN} ${subcommand})
  endforeach()
endfunction()

execute_process(COMMAND ${PROGRAM} --version OUTPUT_VARIABLE version
                OUTPUT_STRIP_TRAILING_WHITESPACE)
file(WRITE ${PAGE} ".TH OPTINET 1 \"\" \"${version}\"
.SH NAME
optinet \\- plan SONET rings, WDM lightpaths and MPLS LSPs, and simulate them in ns\\-3
.SH SYNOPSIS
.B optinet
.I SUBCOMMAND
[options]
.SH EXAMPLE
optinet run mpls links.csv \\-\\-demands demands.csv \\-o out
.SH DESCRIPTION
Defaults are in brackets.
")
add_help()
