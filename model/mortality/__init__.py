"""The Li-Lee mortality projections of the Koninklijk Actuarieel Genootschap."""
