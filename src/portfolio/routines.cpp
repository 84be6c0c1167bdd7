#include "portfolio/routines.h"

#include "text/glob.h"

namespace cobfree {

bool isRuntimeRoutine(std::string_view name) {
  static const GlobSet routines({// GnuCOBOL, Micro Focus, ACUCOBOL and RM/COBOL
                                 "SYSTEM", "CBL_*", "PC_*", "MF_*", "cob_*", "EXTFH", "[CIMRW]$*", "WIN$*", "LIB$*",
                                 "REG_*", "RENAME", "DISPLAY_REG_*",
                                 // Language Environment, IMS, Db2, MQ, CICS, ISPF and z/OS UNIX
                                 "CEE*", "IGZ*", "ILBO*", "CBLTDLI", "AIBTDLI", "DSN[ACEHRT]*", "MQBACK", "MQCLOSE",
                                 "MQCMIT", "MQCONN", "MQCONNX", "MQDISC", "MQGET", "MQINQ", "MQOPEN", "MQPUT", "MQPUT1",
                                 "MQSET", "MQSUB", "DFH*", "ISPLINK", "ISPEXEC", "BPX[14W]*", "IKJEFTSR",
                                 // IBM i, OpenVMS and NonStop
                                 "QCMDEXC", "SYS$*", "STR$*", "SMG$*", "COBOL_*", "COBOL85^*"});
  return routines.matches(name);
}

}  // namespace cobfree
