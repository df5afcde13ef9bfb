"""Files into records. Commands, the admin and the API all go through `running`."""
