"""The Data page.

account        how the file was read
meanings       how its values were taken
waves          where a new wave of defects starts
newer_export   what a newer export changed
"""
