000100* ONE POLICY. THE CALLER CHOOSES THE PREFIX.                      POLICY
000200 01  :P:-POLICY.                                                  POLICY
000300     05  :P:-NUMBER       PIC X(6).                               POLICY
000400     05  :P:-HOLDER       PIC X(12).                              POLICY
000500     05  :P:-SUM-INSURED  PIC 9(7).                               POLICY
000600     05  :P:-CLASS        PIC X.                                  POLICY
AM0413     05  :P:-STATE        PIC X.                                  POLICY
AM0413         88  :P:-LAPSED   VALUE "L".                              POLICY
