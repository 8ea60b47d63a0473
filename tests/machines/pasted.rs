regular_dfa::regular!(dfa {
    start: q0;
    accept: q0_q1_q2_q3_q4, q4;
    q0, '\'' | 'a'..='z' => q0_q1_q2_q3_q4;
    q0_q1_q2_q3_q4, '\n' | '\\' | 'é' => q4;
    q0_q1_q2_q3_q4, '\'' | 'a'..='z' => q0_q1_q2_q3_q4;
})
