000100 IDENTIFICATION DIVISION.                                         BILLING
000200 PROGRAM-ID. BILLING.                                             BILLING
000300 AUTHOR. POLICY SYSTEMS,                                          BILLING
000400     THE BILLING TEAM'S BATCH GROUP.                              BILLING
000500 DATE-WRITTEN. MARCH 1987.                                        BILLING
000600******************************************************************BILLING
000700* PRINTS THE MONTHLY PREMIUM OF EACH POLICY, AND THE TOTAL.       BILLING
000800******************************************************************BILLING
000900 ENVIRONMENT DIVISION.                                            BILLING
001000 DATA DIVISION.                                                   BILLING
001100 WORKING-STORAGE SECTION.                                         BILLING
001200     COPY POLICY REPLACING ==:P:== BY ==WS==.                     BILLING
001300     COPY BOOK.                                                   BILLING
001400 01  FOOTNOTE.                                                    BILLING
001500     05  FILLER PIC X(61) VALUE "PREMIUMS FALL DUE ON THE FIRST WOBILLING
001600-    "RKING DAY OF THE NEXT MONTH.".                              BILLING
001700 01  PREMIUM         PIC 9(5)V99.                                 BILLING
001800 01  TOTAL           PIC 9(7)V99 VALUE ZERO.                      BILLING
001900 01  SHOWN           PIC $$$,$$9.99.                              BILLING
002000 01  N               PIC 9.                                       BILLING
002100/ THE MONTHLY RUN                                                 BILLING
002200 PROCEDURE DIVISION.                                              BILLING
002300 MAIN-LINE.                                                       BILLING
002400     DISPLAY "POLICY  HOLDER           PREMIUM".                  BILLING
002500     PERFORM BILL-ONE VARYING N FROM 1 BY 1 UNTIL N > 3.          BILLING
002600     MOVE TOTAL TO SHOWN.                                         BILLING
002700     DISPLAY "TOTAL                 " SHOWN.                      BILLING
AM0412     DISPLAY FOOTNOTE.                                            BILLING
002900     STOP RUN.                                                    BILLING
003000 BILL-ONE.                                                        BILLING
003100     MOVE BOOK-ENTRY (N) TO WS-POLICY.                            BILLING
003200D    DISPLAY "TRACE: POLICY " N " IS OF CLASS " WS-CLASS.         BILLING
003300     CALL "RATING" USING WS-POLICY PREMIUM.                       BILLING
AM0413* LAPSED POLICIES ARE LISTED, BUT NOT BILLED.                     BILLING
AM0413     IF WS-LAPSED                                                 BILLING
AM0413         MOVE ZERO TO PREMIUM.                                    BILLING
003700     ADD PREMIUM TO TOTAL.                                        BILLING
003800     MOVE PREMIUM TO SHOWN.                                       BILLING
003900     DISPLAY WS-NUMBER "  " WS-HOLDER "  " SHOWN.                 CR-20931
