"""`srgm fetch`: the only code that uses the network. The dashboard may import this file, and none of the others.

connection      requests that keep the token on one host, with `waiting` for retries and `causes` for errors
paging          the three ways to ask for the next page
log             what a tracker must supply, and the file that is written
fields          an issue's fields as text, and those that share a name
jira, github, gitlab, redmine, backlog, azure      one tracker each
"""

KINDS = {
    "jira": "Jira",
    "github": "GitHub",
    "gitlab": "GitLab",
    "redmine": "Redmine",
    "backlog": "Backlog",
    "azure": "Azure DevOps",
}
