"""What every app needs: jobs, events, history, tokens, roles, errors, admin and API bases."""
