"""What a user can have done, written once for the command and for the hosts."""
