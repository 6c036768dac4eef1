"""What a sheet seems to hold, judged by its words and its contents. A guess only proposes."""
