"""What the rule makes of a case in closed form: ice loads and net scantlings."""
